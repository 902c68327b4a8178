using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rote.Tests.Members;

public partial class ParameterTests : MemberTest
{
    [Fact]
    public void Every_spelling_of_a_call_is_one_entry() =>
        AssertOneEntry("1 2 c", () => Join(1), () => Join(1, 2), () => Join(1, 2, "c"), () => Join(c: "c", a: 1), () => Join(1, c: "c", b: 2));

    [Fact]
    public void Params_arrays_and_spans_key_by_their_items()
    {
        AssertOneEntry(6, () => SumArray(1, 2, 3), () => SumArray([1, 2, 3]));
        AssertOneEntry(6, () => SumSpan(1, 2, 3), () => SumSpan(new[] { 0, 1, 2, 3 }.AsSpan(1)));
        AssertSeparateEntries((0, () => SumSpan()), (3, () => SumSpan(1, 2)), (3, () => SumSpan(2, 1)));

        Assert.True(SumArrayCache.For(1, 2, 3).Exists);
        Assert.True(SumSpanCache.For(1, 2, 3).Exists);
    }

    [Fact]
    public void Null_zero_and_false_are_ordinary_keys_and_results() =>
        AssertSeparateEntries<object?>((null, () => Same(null)), (0, () => Same(0)), (false, () => Same(false)), ("", () => Same("")));

    [Fact]
    public void Each_of_many_parameters_counts()
    {
        for (int changed = 0; changed < 17; changed++)
        {
            int[] a = new int[17];
            a[changed] = 1;
            AssertSeparateEntries((1 << changed, () => Bits(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12], a[13], a[14], a[15], a[16])));
        }
    }

    [Fact]
    public void Arguments_passed_with_in_key_by_value()
    {
        decimal price = 1.5m;
        var reader = new Reader();

        AssertOneEntry(3m, () => reader.Twice(in price), () => reader.Twice(1.5m));
        price = 2m;
        AssertSeparateEntries((4m, () => reader.Twice(price)), (2m, () => Peek(in price)));
    }

    [Fact]
    public void For_has_the_same_defaults_as_the_member()
    {
        Defaults();
        Implied(after: 1);

        Assert.True(DefaultsCache.For().Exists);
        Assert.True(ImpliedCache.For(after: 1).Exists);
        Assert.False(DefaultsCache.For(zero: 0.0).Exists);
        Assert.False(DefaultsCache.For(money: 1.5m).Exists);
    }

    [Fact]
    public void Tuple_names_and_dynamic_survive()
    {
        AssertOneEntry(2, () => Swap((1, 2)).First, () => Swap((A: 1, B: 2)).First);
        AssertSeparateEntries<object>((2, () => Twice(1)), ("aa", () => Twice("a")));

        Assert.True(SwapCache.For((1, 2)).TryGet(out var swapped) && swapped.Second == 1);
        Assert.True(TwiceCache.For("a").TryGet(out var twice) && twice.Length == 2);
    }

    [Fact]
    public void A_lazy_argument_is_enumerated_once_and_the_body_sees_its_items()
    {
        int pulled = 0;
        IEnumerable<int> Growing()
        {
            yield return ++pulled;
        }

        Assert.Equal([1, 2], new[] { Total(Growing()), Total(Growing()) });
        Assert.Equal(2, pulled);
        AssertOneEntry(5, () => Total(Enumerable.Range(2, 2).Select(n => n)), () => Total(Enumerable.Range(1, 3).Where(n => n > 1)));
    }

    [Fact]
    public void A_span_that_is_not_in_the_key_reaches_the_body_itself()
    {
        Span<int> scratch = stackalloc int[1];

        Assert.Equal(7, Fill(7, scratch));
        Assert.Equal(7, scratch[0]);
    }

    [Fact]
    public async Task An_async_body_sees_a_list_as_the_key_saw_it()
    {
        var gate = new TaskCompletionSource();
        List<int> items = [1];

        Task<int> pending = CountLater(items, gate.Task);
        items.Add(2);
        gate.SetResult();

        Assert.Equal(1, await pending);
    }

    [Memoize]
    private static string Join(int a, int b = 2, string c = "c") => Ran($"{a} {b} {c}");

    [Memoize]
    private static int SumArray(params int[] items) => Ran(items.Sum());

    [Memoize]
    private static int SumSpan(params ReadOnlySpan<int> items) => Ran(items.ToArray().Sum());

    [Memoize]
    private static object? Same(object? value) => Ran(value);

    [Memoize]
    private static int Bits(int a, int b, int c, int d, int e, int f, int g, int h, int i, int j, int k, int l, int m, int n, int o, int p, int q) =>
        Ran(new[] { a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q }.Select((bit, place) => bit << place).Sum());

    [Memoize]
    private static decimal Peek(ref readonly decimal value) => Ran(value);

    [Memoize]
    private static int Defaults(
        string text = "a\"\\\n{0}", char letter = '\'', double zero = -0.0, double tenth = 0.1, float nan = float.NaN, decimal money = 1.50m,
        long least = long.MinValue, ulong most = ulong.MaxValue, sbyte small = -1, nint native = -2, DayOfWeek day = DayOfWeek.Friday,
        DayOfWeek? noDay = (DayOfWeek)(-1), int? absent = null, Guid id = default, object? nothing = null, CancellationToken token = default) => 0;

    [Memoize]
    private static int Implied([Optional, DefaultParameterValue(5)] int before, [Optional, DateTimeConstant(42)] DateTime time, int after, [CallerMemberName] string caller = "") => 0;

    [Memoize]
    private static (int First, int Second) Swap((int A, int B) pair) => Ran((pair.B, pair.A));

    [Memoize]
    private static dynamic Twice(dynamic value) => Ran<object>((object)(value + value));

    [Memoize]
    private static int Total(IEnumerable<int> items) => Ran(items.Sum());

    [Memoize]
    private static int Fill(int value, [NotInKey] Span<int> scratch) => scratch[0] = value;

    [Memoize]
    private static async Task<int> CountLater(List<int> items, [NotInKey] Task gate)
    {
        await gate;
        return items.Count;
    }

    public partial class Reader
    {
        [Memoize]
        public virtual decimal Twice(in decimal value) => Ran(value * 2);
    }
}
