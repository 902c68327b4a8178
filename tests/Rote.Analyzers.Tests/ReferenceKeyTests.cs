namespace Rote.Analyzers.Tests;

public class ReferenceKeyTests
{
    private const string Types = """

        class User { public int Id { get; set; } public User Boss { get; set; } public override string ToString() => "user"; }
        class Order { public Guid OrderId; }
        class Service { }
        record Query(string Text, User Asker);
        struct Holder { public User User; }
        class Team : List<User> { }
        """;

    [Theory]
    [InlineData("User", "is a 'User'")]
    [InlineData("Stream", "is a 'Stream'")]
    [InlineData("User[]", "holds a 'User'")]
    [InlineData("ReadOnlySpan<User>", "holds a 'User'")]
    [InlineData("IEnumerable<List<User>>", "holds a 'User'")]
    [InlineData("Dictionary<string, User>", "holds a 'User'")]
    [InlineData("(int, User)?", "holds a 'User'")]
    [InlineData("Tuple<int, User>", "holds a 'User'")]
    [InlineData("Query", "holds a 'User'")]
    [InlineData("Holder", "holds a 'User'")]
    [InlineData("Team", "holds a 'User'")]
    public async Task A_class_without_equality_is_found_at_any_depth(string type, string finding)
    {
        string[] messages = await Editor.AssertDraws("ROTE100", InClass($"[Memoize] int F({type} [|x|], int y) => 0;"));

        Assert.StartsWith($"In the key of 'F', 'x' {finding}", Assert.Single(messages));
    }

    [Theory]
    [InlineData("""[Memoize(Key = "{x.Boss}")] int F(User [|x|]) => 0;""")]
    [InlineData("""User _user; [Memoize(Key = "{_user}")] int [|F|]() => 0;""")]
    [InlineData("[Memoize(KeyFrom = nameof(K))] int [|F|](int x) => 0; static User K(int x) => new();")]
    [InlineData("[Memoize] int F([KeyBy(nameof(K))] int [|x|]) => 0; static User K(int x) => new();")]
    [InlineData("[Memoize] int this[User [|x|]] => 0;")]
    [InlineData("[Memoize] C(User [|x|]) { }")]
    [InlineData("void M() { [Memoize] static int F(User [|x|]) => 0; }")]
    [InlineData("object F = Memo.Of((int n, User [|x|]) => 0);")]
    [InlineData("object F = [|Memo.Of<User, int>(G)|]; static int G(User x) => 0;")]
    [InlineData("object F = Memo.Of((User x) => 0, key: [|x => x.Boss|]);")]
    [InlineData("object F = Memo.Recursive<User, int>((self, [|x|]) => 0);")]
    [InlineData("MemoCache<(int, User), int> F = [|new()|];")]
    public Task Every_way_of_making_a_key_is_checked(string member) => Editor.AssertDraws("ROTE100", InClass(member));

    [Theory]
    [InlineData(
        """Key by "{user.Id}:{page}" """,
        "[Memoize] int F(User user, int page, [NotInKey] int trace, CancellationToken ct) => 0;",
        """[Memoize(Key = "{user.Id}:{page}")] int F(User user, int page, [NotInKey] int trace, CancellationToken ct) => 0;""")]
    [InlineData(
        """Key by "{code}:{class.OrderId}" """,
        "[Memoize(MaxSize = 5)] int F([KeyBy(StringComparison.Ordinal)] string code, Order @class) => 0;",
        """[Memoize(MaxSize = 5, Key = "{code}:{class.OrderId}")] int F([KeyBy(StringComparison.Ordinal)] string code, Order @class) => 0;""")]
    [InlineData(
        """Key by "{{user}}/{user.Boss.Id}/{day:yyyy}" """,
        """[Memoize(Key = "{{user}}/{user.Boss}/{day:yyyy}")] int F(User user, DateOnly day) => 0;""",
        """[Memoize(Key = "{{user}}/{user.Boss.Id}/{day:yyyy}")] int F(User user, DateOnly day) => 0;""")]
    [InlineData(
        "Add [NotInKey]",
        "[Memoize] int F(int id,\n    /* the database */ in Service db) => 0;",
        "[Memoize] int F(int id,\n    /* the database */ [NotInKey] in Service db) => 0;")]
    [InlineData(
        "State that the key is the reference",
        "[Memoize] int F(Service db) => 0;",
        "[Memoize] int F([KeyBy(typeof(ReferenceEqualityComparer))] Service db) => 0;")]
    public Task A_fix_steers_the_key(string title, string before, string after) => Editor.AssertFixes(title.Trim(), InClass(before), InClass(after));

    [Theory]
    [InlineData("[Memoize] int F(User x) => 0;", "Key by \"{x.Id}\"", "State that the key is the reference", "Add [NotInKey]")]
    [InlineData("[Memoize] int F(List<User> x) => 0;", "Add [NotInKey]")]
    [InlineData("""[Memoize(Key = "{x}")] int F(Service x) => 0;""", "State that the key is the reference")]
    [InlineData("partial struct S { [Memoize(Shared = true)] int F(User x) => 0; }", "State that the key is the reference", "Add [NotInKey]")]
    [InlineData("[Memoize(KeyFrom = nameof(K))] int F(User x) => 0; static User K(User x) => x;")]
    public async Task Only_fixes_that_fit_are_offered(string member, params string[] titles) => Assert.Equal(titles, await Editor.ListFixes(InClass(member)));

    private static string InClass(string members) => $"partial class C {{ {members} }}{Types}";
}
