using Rote.Tests.Support;

namespace Rote.Tests.Calls;

// Every collection walks these deep stacks, so other tests' garbage would slow them badly.
[Collection(nameof(Alone))]
public sealed partial class RecursionTests
{
    private static readonly AsyncLocal<int> Ambient = new();

    [Fact]
    public void A_linear_recursion_500_000_deep_returns_with_its_ambient_state()
    {
        using var scope = Memo.Isolate();
        Ambient.Value = 7;

        Assert.Equal(500_007, Depth(500_000));
        Assert.Equal((500_001, 10_000), (DepthCache.Stats.Misses, DepthCache.Stats.Count));
        Assert.True(DepthCache.For(500_000).Exists);
    }

    [Fact]
    public async Task An_async_recursion_100_000_deep_returns()
    {
        using var scope = Memo.Isolate();

        Assert.Equal(100_000, await DepthAsync(100_000));
    }

    [Fact]
    public void An_endless_recursion_is_refused_and_leaves_the_cache_usable()
    {
        var down = Memo.Recursive<int, int>((self, n) => n == 0 ? 0 : self(n - 1) + 1, new MemoOptions { Name = "down" });

        Assert.StartsWith("down:", Assert.Throws<InsufficientExecutionStackException>(() => down(-1)).Message);
        Assert.Equal(1_000_001, Memo.CacheOf(down).Stats.Misses);
        Assert.Equal(3, down(3));
    }

    [Fact]
    public void Edit_distance_on_default_settings_computes_each_cell_once()
    {
        var random = new Random(1);
        var pair = new EditDistance(new string(random.GetItems("acgt".AsSpan(), 1000)), new string(random.GetItems("acgt".AsSpan(), 1000)));

        int distance = pair.Between(1000, 1000);

        Assert.Equal(pair.ByTable(), distance);
        Assert.Equal((1001 * 1001, 10_000), (pair.BetweenCache.Stats.Misses, pair.BetweenCache.Stats.Count));
        Assert.Equal(1001 * 1001 - 10_000, pair.BetweenCache.Stats.Evictions);
    }

    [Fact]
    public void The_default_bound_yields_to_mutual_recursion_and_to_a_full_cache()
    {
        using var scope = Memo.Isolate();
        Parallel.For(1, 10_001, n => Even(-n));

        Even(6_000);

        Assert.Equal((10_000 + 3_001, 10_000), (EvenCache.Stats.Misses, EvenCache.Stats.Count));
    }

    [Fact]
    public void A_stated_bound_is_hard_during_recursion()
    {
        long most = 0;
        Func<int, int> count = null;
        count = Memo.Of(
            (int n) =>
            {
                int result = n == 0 ? 0 : count(n - 1) + 1;
                most = Math.Max(most, Memo.CacheOf(count).Stats.Count);
                return result;
            },
            options: new MemoOptions { MaxSize = 5 });

        Assert.Equal((50, 5), (count(50), most));
    }

    [Fact]
    public void The_default_bound_returns_when_the_recursion_fails()
    {
        Func<int, int> count = null;
        count = Memo.Of((int n) => n == 0 ? 0 : count(n - 1) + (n < 12_000 ? 1 : throw new FormatException()));

        Assert.Throws<FormatException>(() => count(12_000));
        Assert.Equal(10_000, Memo.CacheOf(count).Stats.Count);
    }

    [Memoize]
    private static int Depth(int n) => n == 0 ? Ambient.Value : Depth(n - 1) + 1;

    [Memoize]
    private static async Task<int> DepthAsync(int n) => n == 0 ? 0 : await DepthAsync(n - 1).ConfigureAwait(false) + 1;

    [Memoize]
    private static bool Even(int n) => n <= 0 || (Odd(n - 1) && Odd(n - 1));

    [Memoize(MaxSize = 0)]
    private static bool Odd(int n) => Even(n - 1);

    private sealed partial class EditDistance(string a, string b)
    {
        [Memoize]
        public int Between(int i, int j)
        {
            int up = i == 0 ? 5000 : Between(i - 1, j) + 1;
            int left = j == 0 ? 5000 : Between(i, j - 1) + 1;
            return i == 0 || j == 0 ? i + j : Math.Min(Math.Min(up, left), Between(i - 1, j - 1) + (a[i - 1] == b[j - 1] ? 0 : 1));
        }

        public int ByTable()
        {
            int[] row = [.. Enumerable.Range(0, b.Length + 1)];
            foreach (char letter in a)
            {
                int diagonal = row[0]++;
                for (int j = 1; j < row.Length; j++)
                {
                    (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)));
                }
            }

            return row[^1];
        }
    }
}
