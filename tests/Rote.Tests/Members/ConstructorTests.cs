namespace Rote.Tests.Members;

public partial class ConstructorTests : MemberTest
{
    [Fact]
    public void Get_returns_one_instance_for_each_key()
    {
        Account account = Account.Get("12345", 20);

        Assert.Same(account, Account.Get(limit: 20, id: "12345"));
        Assert.Same(Account.Get("12345"), Account.Get("12345", 10));
        Assert.NotSame(account, Account.Get("12345"));
        Assert.NotSame(account, new Account("12345", 20));
        Assert.Equal(("12345", 20), (account.Id, account.Limit));
    }

    [Fact]
    public async Task Concurrent_calls_get_the_same_instance()
    {
        Account[] accounts = await Task.WhenAll(Enumerable.Range(0, 32).Select(_ => Task.Run(() => Account.Get("shared"))));

        Assert.Single(accounts.Distinct());
        Assert.Equal(1, Runs);
    }

    [Fact]
    public void GetCache_is_unbounded_and_covers_every_constructor()
    {
        Account byNumber = Account.Get(7);
        Account.Get("7");

        Assert.Equal((Memo.Unbounded, 2), (Account.GetCache.Stats.MaxSize, Account.GetCache.Stats.Count));
        Assert.Same(Account.GetCache, Memo.CacheOf(new Func<int, Account>(Account.Get)));
        Assert.True(Account.GetCache.For(7).Remove());
        Assert.NotSame(byNumber, Account.Get(7));
    }

    [Fact]
    public void A_primary_constructor_takes_the_attribute_as_a_method_target()
    {
        Assert.Same(Symbol.Get("a"), Symbol.Get("A"));
        Assert.Same(Pair<int>.Get(1, 2), Pair<int>.Get(1, 2));
        Assert.NotSame(Pair<int>.Get(1, 2), Pair<int>.Get(2, 1));
    }

    private sealed partial class Account
    {
        [Memoize]
        public Account(string id, int limit = 10) => (Id, Limit) = Ran((id, limit));

        [Memoize]
        private Account(int number)
            : this($"{number}")
        {
        }

        public string Id { get; }

        public int Limit { get; }
    }

    [method: Memoize]
    private sealed partial class Symbol([KeyBy(StringComparison.OrdinalIgnoreCase)] string name)
    {
        public override string ToString() => name;
    }

    [method: Memoize]
    private sealed partial record Pair<T>(T First, T Second);
}
