using System.Linq.Expressions;

namespace Rote.Tests.Functions;

public class MemoOfTests
{
    private int _runs;

    [Fact]
    public void Every_argument_reaches_the_body_and_counts_in_the_key()
    {
        var none = Memo.Of(() => Run("()"));
        var one = Memo.Of((int a) => Run($"{a}"));
        var two = Memo.Of((string a, int b) => Run($"{a},{b}"));
        var three = Memo.Of((long a, string b, DayOfWeek c) => Run($"{a},{b},{c}"));
        var four = Memo.Of((byte a, bool b, char c, string d) => Run($"{a},{b},{c},{d}"));

        for (int round = 0; round < 2; round++)
        {
            Assert.Equal(["()", "1", "2"], [none(), one(1), one(2)]);
            Assert.Equal(["a,1", "b,1", "a,2", ",1"], [two("a", 1), two("b", 1), two("a", 2), two(null, 1)]);
            Assert.Equal(
                ["1,a,Monday", "2,a,Monday", "1,b,Monday", "1,a,Friday"],
                [three(1, "a", DayOfWeek.Monday), three(2, "a", DayOfWeek.Monday), three(1, "b", DayOfWeek.Monday), three(1, "a", DayOfWeek.Friday)]);
            Assert.Equal(
                ["1,True,c,d", "2,True,c,d", "1,False,c,d", "1,True,x,d", "1,True,c,x"],
                [four(1, true, 'c', "d"), four(2, true, 'c', "d"), four(1, false, 'c', "d"), four(1, true, 'x', "d"), four(1, true, 'c', "x")]);
            Assert.Equal(16, _runs);
        }
    }

    [Fact]
    public void Arguments_that_are_not_scalars_count_by_their_contents_in_every_position()
    {
        var f = Memo.Of((int[] a, int? b, (int, string) c, object d) => Run($"{a[0]},{b},{c},{d.GetType().Name}"));

        for (int round = 0; round < 2; round++)
        {
            Assert.Equal("1,2,(3, c),Int32", f([1], 2, (3, "c"), 4));
            Assert.Equal("9,2,(3, c),Int32", f([9], 2, (3, "c"), 4));
            Assert.Equal("1,,(3, c),Int32", f([1], null, (3, "c"), 4));
            Assert.Equal("1,2,(3, x),Int32", f([1], 2, (3, "x"), 4));
            Assert.Equal("1,2,(3, c),Int64", f([1], 2, (3, "c"), 4L));
            Assert.Equal(5, _runs);
        }
    }

    [Fact]
    public void Scalars_that_the_body_can_tell_apart_have_separate_entries()
    {
        var f = Memo.Of((double x, decimal y) => Run(FormattableString.Invariant($"{x} {y}")));

        Assert.Equal(["0 1.0", "-0 1.0", "0 1.00", "NaN 1", "NaN 1"], [f(0.0, 1.0m), f(-0.0, 1.0m), f(0.0, 1.00m), f(double.NaN, 1), f(double.NaN, 1)]);
        Assert.Equal(4, _runs);
    }

    [Fact]
    public void Two_closures_from_one_lambda_have_separate_caches()
    {
        static Func<int, int> Adding(int n) => Memo.Of((int x) => x + n);
        Func<int, int> one = Adding(1), two = Adding(2);

        Assert.Equal((11, 12), (one(10), two(10)));
        Assert.NotSame(Memo.CacheOf(one), Memo.CacheOf(two));
    }

    [Fact]
    public void A_lazy_argument_is_enumerated_once_and_the_body_sees_its_items()
    {
        var sum = Memo.Of((IEnumerable<int> items) => items.Sum());

        Assert.Equal(6, sum(Enumerable.Range(1, 3).Select(Run)));
        Assert.Equal(3, _runs);
        Assert.Equal(6, sum(Enumerable.Range(1, 3).Select(Run)));
        Assert.Equal(1, Memo.CacheOf(sum).Stats.Hits);
    }

    [Fact]
    public void A_key_function_decides_which_calls_share_a_result()
    {
        var byNumber = Memo.Of((User user) => user.Name, key: user => user.Id);
        var byText = Memo.Of((User user, int page) => page, key: (user, _) => user.Name);
        var byTuple = Memo.Of((User user, int page, string trace) => trace, key: (user, page, _) => (user.Id, page));
        var byLazy = Memo.Of((int a, int b, int c, int d) => a, key: (a, b, c, d) => new[] { a, b, c, d }.Order());

        Assert.Equal(["a", "a", "c"], [byNumber(new(1, "a")), byNumber(new(1, "b")), byNumber(new(2, "c"))]);
        Assert.Equal([1, 1, 3], [byText(new(1, "a"), 1), byText(new(2, "a"), 2), byText(new(1, "b"), 3)]);
        Assert.Equal(["x", "x", "z"], [byTuple(new(1, "a"), 1, "x"), byTuple(new(1, "b"), 1, "y"), byTuple(new(1, "a"), 2, "z")]);
        Assert.Equal([1, 1, 5], [byLazy(1, 2, 3, 4), byLazy(4, 3, 2, 1), byLazy(5, 3, 2, 1)]);
    }

    [Fact]
    public void A_key_function_runs_once_per_call_and_its_exception_stores_nothing()
    {
        var f = Memo.Of((int x) => x, key: x => Run(10 / x));

        Assert.Equal((1, 1), (f(1), f(1)));
        Assert.Equal(2, _runs);
        Assert.Throws<DivideByZeroException>(() => f(0));
        Assert.Equal(1, Memo.CacheOf(f).Stats.Count);
    }

    [Fact]
    public void A_function_is_named_after_the_code_that_it_came_from()
    {
        const string Here = "Rote.Tests.Functions.MemoOfTests.";
        static int Local(int x) => x;

        Assert.Equal(Here + "Twice", Memo.CacheOf(Memo.Of<int, int>(Twice)).Name);
        Assert.Equal(Here + nameof(A_function_is_named_after_the_code_that_it_came_from) + ".Local", Memo.CacheOf(Memo.Of<int, int>(Local)).Name);
        Assert.Equal(Here + nameof(A_function_is_named_after_the_code_that_it_came_from) + ".lambda", Memo.CacheOf(Memo.Of(() => 1)).Name);
        Assert.Equal("prices", Memo.CacheOf(Memo.Of(() => 1, new MemoOptions { Name = " prices " })).Name);
    }

    [Fact]
    public void Entries_print_with_the_names_of_the_parameters()
    {
        Assert.Equal("Twice(number: 4)", EntryAfter(Memo.Of<int, int>(Twice), 4));
        Assert.Equal("lambda(x: 4)", EntryAfter(Memo.Of((int x) => x), 4));
        Assert.Equal("lambda(key: 5)", EntryAfter(Memo.Of((int x) => x, key: x => x + 1), 4));
        Assert.Equal("square(x: 4)", EntryAfter(Memo.Of((int x) => x * x, new MemoOptions { Name = "square" }), 4));
        Assert.Equal("lambda(arg1: 4)", EntryAfter(Memo.Of(((Expression<Func<int, int>>)(x => x)).Compile()), 4));

        static string EntryAfter(Func<int, int> f, int argument)
        {
            f(argument);
            return Assert.Single(Memo.CacheOf(f).Entries).Key;
        }
    }

    [Fact]
    public void A_method_group_without_parameters_or_with_a_key_needs_no_type_arguments()
    {
        var answer = Memo.Of(Answer);
        var twice = Memo.Of(Twice, key: (int number) => number % 2);

        Assert.Equal((42, 2, 2), (answer(), twice(1), twice(3)));
    }

    [Fact]
    public void A_null_function_is_refused_by_name()
    {
        Assert.Throws<ArgumentNullException>("function", () => Memo.Of((Func<int, int>)null));
        Assert.Throws<ArgumentNullException>("key", () => Memo.Of((int x) => x, (Func<int, int>)null));
        Assert.Throws<ArgumentNullException>("function", () => Memo.Recursive<int, int>(null));
    }

    private static int Twice(int number) => number * 2;

    private static int Answer() => 42;

    private T Run<T>(T result)
    {
        _runs++;
        return result;
    }

    private sealed record User(int Id, string Name);
}
