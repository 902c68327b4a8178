using System.Globalization;

namespace Rote.Tests.Functions;

public sealed class OptionsTests : IDisposable
{
    private readonly IDisposable _isolation = Memo.Isolate();
    private int _runs;

    public static TheoryData<MemoOptions, string> Senseless => new()
    {
        { new() { MaxSize = -1 }, "MaxSize is -1" },
        { new() { ExpireAfter = TimeSpan.Zero }, "ExpireAfter is" },
        { new() { Timeout = TimeSpan.FromSeconds(1) }, "Timeout cannot interrupt" },
        { new() { ExpireAfter = TimeSpan.FromSeconds(1), RefreshAfter = TimeSpan.FromSeconds(2) }, "Shorten RefreshAfter" },
        { new() { Persist = true, Version = "1" }, "Persist needs a Name" },
        { new() { Persist = true, Name = nameof(OptionsTests) }, "Persist needs a Version" },
        { new() { Tags = ["user:{usr}"] }, "Did you mean 'user'?" },
        { new() { Tags = ["{user.Idd}"] }, "Did you mean 'Id'?" },
        { new() { Tags = ["{1}"] }, "Use {user} or {0}" },
        { new() { Tags = ["{user"] }, "never closed" },
        { new() { Tags = ["{user}"] }, "Name a member of 'user'" },
        { new() { Tags = [null] }, "It is empty" },
    };

    public void Dispose() => _isolation.Dispose();

    [Theory]
    [MemberData(nameof(Senseless), DisableDiscoveryEnumeration = true)]
    public void Senseless_options_are_refused_when_the_function_is_made(MemoOptions options, string reason)
    {
        string message = Assert.Throws<ArgumentException>(() => Memo.Of((User user) => 1, key: user => user.Id, options)).Message;

        Assert.Contains(reason, message);
        Assert.Contains(nameof(OptionsTests), message);
    }

    [Fact]
    public void A_result_that_cannot_be_shared_is_refused()
    {
        AssertRefused("no result", () => Memo.Of(async (int x) => await Task.Yield()));
        AssertRefused("no result", () => Memo.Of(() => ValueTask.CompletedTask));
        AssertRefused("use it up", () => Memo.Of(() => Task.FromResult(new MemoryStream())));
        AssertRefused("Return a list", () => Memo.Of((int[] xs) => xs.AsQueryable()));
        AssertRefused("Return a list", () => Memo.Of(() => AsyncEnumerable.Range(0, 1)));
        AssertRefused("Make the result int", () => new MemoCache<int, Task<int>>());

        static void AssertRefused(string advice, Func<object> make) => Assert.Contains(advice, Assert.Throws<ArgumentException>(make).Message);
    }

    [Fact]
    public void Changing_the_options_afterwards_changes_nothing()
    {
        var options = new MemoOptions { MaxSize = 5, Tags = ["old"] };
        var f = Memo.Of((int x) => ++_runs, options);

        options.MaxSize = 0;
        options.Tags[0] = "new";

        Assert.Equal((1, 1), (f(0), f(0)));
        Memo.Invalidate("old");
        Assert.Equal(2, f(0));
    }

    [Theory]
    [InlineData("user:{user.Id}", "user:7")]
    [InlineData("user:{USER.id}", "user:7")]
    [InlineData("{0.Id}/{1}", "7/1.5")]
    [InlineData("{ price:F2 }", "1.50")]
    [InlineData("{user.Joined.Year}", "2020")]
    [InlineData("boss:{user.Boss.Id}", "boss:")]
    [InlineData("{{{user.Name.Length}}}", "{3}")]
    public void A_tag_is_filled_in_from_the_arguments_in_the_invariant_culture(string template, string tag)
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        var f = Memo.Of((User user, double price) => ++_runs, key: (user, _) => user.Id, new MemoOptions { Tags = [template] });
        User tagged = new() { Id = 7, Name = "abc", Joined = new(2020, 1, 1) }, other = new() { Id = 8, Name = "", Boss = tagged };
        Assert.Equal((1, 2), (f(tagged, 1.5), f(other, 2)));

        Memo.Invalidate(tag);

        Assert.Equal((3, 2), (f(tagged, 1.5), f(other, 2)));
    }

    private sealed class User
    {
        public int Id { get; init; }

        public string Name { get; init; }

        public User Boss { get; init; }

        public DateOnly? Joined { get; init; }
    }
}
