namespace Rote.Tests.Functions;

public class RecursiveTests
{
    [Fact]
    public void Each_subproblem_is_computed_once()
    {
        var fib = Memo.Recursive<int, long>((self, n) => n < 2 ? n : self(n - 1) + self(n - 2));

        Assert.Equal(2_880_067_194_370_816_120, fib(90));
        Assert.Equal(91, Memo.CacheOf(fib).Stats.Misses);
        Assert.Contains(new("lambda(n: 10)", 55L), Memo.CacheOf(fib).Entries);
    }

    [Fact]
    public void A_closure_over_local_data_keeps_every_entry()
    {
        string a = new('a', 150), b = new('b', 150);
        var distance = Memo.Recursive<int, int, int>((self, i, j) => i == 0 || j == 0 ? i + j
            : Math.Min(self(i - 1, j - 1) + (a[i - 1] == b[j - 1] ? 0 : 1), 1 + Math.Min(self(i - 1, j), self(i, j - 1))));

        Assert.Equal(150, distance(a.Length, b.Length));
        MemoStats stats = Memo.CacheOf(distance).Stats;
        Assert.Equal((151 * 151, 151 * 151, Memo.Unbounded), (stats.Misses, stats.Count, stats.MaxSize));
    }

    [Fact]
    public void Three_and_four_arguments_keep_their_order()
    {
        var three = Memo.Recursive<int, string, char, string>((self, n, text, c) => n == 0 ? text : self(n - 1, text + c, c));
        var four = Memo.Recursive<int, int, int, int, int>((self, n, a, b, c) => n == 0 ? (a * 100) + (b * 10) + c : self(n - 1, b, c, a));

        Assert.Equal(("a!!", 231), (three(2, "a", '!'), four(1, 1, 2, 3)));
    }

    [Fact]
    public void Recursion_far_deeper_than_the_stack_returns()
    {
        var depth = Memo.Recursive<int, int>((self, n) => n == 0 ? 0 : self(n - 1) + 1);

        Assert.Equal(100_000, depth(100_000));
    }

    [Fact]
    public void Other_options_leave_it_unbounded_and_a_stated_bound_holds()
    {
        var named = Memo.Recursive<int, int>((self, n) => n, new MemoOptions { Name = "named" });
        var bounded = Memo.Recursive<int, int>((self, n) => n == 0 ? 0 : self(n - 1), new MemoOptions { MaxSize = 3 });

        bounded(20);

        Assert.Equal((Memo.Unbounded, 3), (Memo.CacheOf(named).Stats.MaxSize, Memo.CacheOf(bounded).Stats.Count));
    }

    [Fact]
    public async Task An_async_function_stores_values_and_not_tasks()
    {
        var fib = Memo.Recursive<int, Task<long>>(async (self, n) =>
        {
            await Task.Yield();
            return n < 2 ? n : await self(n - 1) + await self(n - 2);
        });

        Assert.Equal(12_586_269_025, await fib(50));
        Assert.Contains(new("lambda(n: 10)", 55L), Memo.CacheOf(fib).Entries);
    }

    [Fact]
    public void An_attribute_on_a_parameter_after_self_counts()
    {
        var f = Memo.Recursive((Func<int, int, int> self, int n, [NotInKey] int depth) => n == 0 ? depth : self(n - 1, depth + 1));

        Assert.Equal((3, 3), (f(3, 0), f(3, 100)));
    }
}
