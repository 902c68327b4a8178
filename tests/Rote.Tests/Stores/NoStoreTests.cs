namespace Rote.Tests.Stores;

// Here rather than with the other store tests, because this project references no store package.
public partial class NoStoreTests
{
    [Fact]
    public async Task The_first_call_says_which_package_to_add()
    {
        using var scope = Memo.Isolate();

        Assert.Contains("Add the Rote.Sqlite package", Assert.Throws<InvalidOperationException>(() => Square(2)).Message);
        Assert.Contains("SquareAsync sets Persist", (await Assert.ThrowsAsync<InvalidOperationException>(() => SquareAsync(2))).Message);
    }

    [Fact]
    public void An_override_turns_persistence_off()
    {
        using var scope = Memo.Isolate(settings => settings.Overrides[SquareCache.Name] = new() { Persist = false });

        Assert.Equal(4, Square(2));
    }

    [Memoize(Persist = true)]
    private static int Square(int n) => n * n;

    [Memoize(Persist = true)]
    private static Task<int> SquareAsync(int n) => Task.FromResult(n * n);
}
