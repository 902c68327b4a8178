using System.Globalization;

namespace Rote.Tests.Keys;

/// <summary>Keys of several parts, each of which must stay apart from its neighbours.</summary>
public partial class SeveralPartsTests
{
    private int _runs;

    [Fact]
    public void Every_bit_of_every_small_part_counts()
    {
        List<int> entries = [Small(0, 0, false, 0)];
        entries.AddRange(Enumerable.Range(0, 8).Select(bit => Small((sbyte)(1 << bit), 0, false, 0)));
        entries.AddRange(Enumerable.Range(0, 16).Select(bit => Small(0, (short)(1 << bit), false, 0)));
        entries.AddRange(Enumerable.Range(0, 32).Select(bit => Small(0, 0, false, 1 << bit)));
        entries.AddRange([Small(0, 0, true, 0), Small(1, 23, false, 0), Small(12, 3, false, 0)]);

        Assert.Distinct(entries);
        Assert.Equal(entries[0], Small(0, 0, false, 0));
    }

    [Fact]
    public void Wide_scalars_count_by_all_that_a_function_can_see()
    {
        var noon = new DateTimeOffset(2024, 3, 1, 12, 0, 0, TimeSpan.Zero);
        int[] Calls() =>
        [
            Wide(1.0m, 0.0, Guid.Empty, noon), Wide(1.00m, 0.0, Guid.Empty, noon), Wide(1.0m, -0.0, Guid.Empty, noon), Wide(1.0m, double.NaN, Guid.Empty, noon),
            Wide(1.0m, 0.0, Guid.AllBitsSet, noon), Wide(1.0m, 0.0, Guid.Empty, noon.ToOffset(TimeSpan.FromHours(1))),
        ];

        Assert.Distinct(Calls());
        Assert.Equal([1, 2, 3, 4, 5, 6], Calls());
    }

    [Fact]
    public void Strings_are_never_joined()
    {
        Assert.Distinct([Words("a_b", "c"), Words("a", "b_c"), Words("", null), Words(null, ""), Words("ab", ""), Words("", "ab")]);
        Assert.Equal(Words(new string('x', 500), "a"), Words(new string('x', 500), "a"));
    }

    [Fact]
    public void Every_byte_of_several_collections_counts_at_any_length()
    {
        foreach (int length in new[] { 1, 7, 8, 9, 63, 64, 65, 97, 513 })
        {
            int Call(byte[] all) => Runs(all[..length], 1, all.AsSpan(length, length), [.. all[(2 * length)..]]);
            byte[] bytes = new byte[3 * length];
            List<int> entries = [Call(bytes)];
            for (int index = 0; index < bytes.Length; index++)
            {
                bytes[index] = 1;
                entries.Add(Call(bytes));
                Assert.Equal(entries[^1], Call(bytes));
                bytes[index] = 0;
            }

            Assert.Distinct(entries);
        }
    }

    [Fact]
    public void Items_do_not_move_between_collections()
    {
        byte[] hundred = new byte[100];

        Assert.Distinct([Runs(hundred, 0, [], []), Runs([], 0, hundred, []), Runs([], 0, [], [.. hundred]), Runs(null, 0, hundred, []), Runs(hundred, 1, [], [])]);
    }

    [Fact]
    public void A_body_that_changes_its_argument_leaves_the_entry_under_the_old_contents()
    {
        List<int> items = [.. Enumerable.Range(0, 100)];
        int first = Drain(items);

        Assert.Empty(items);
        Assert.Equal(first, Drain([.. Enumerable.Range(0, 100)]));
        Assert.NotEqual(first, Drain(items));
    }

    [Fact]
    public void Type_arguments_count()
    {
        Assert.Distinct([Make<int>(), Make<string>(), Make<object>(), Make<int?>(), Make<List<int>>(), Make<List<long>>()]);
        Assert.Equal(1, Make<int>());
    }

    [Fact]
    public void A_comparison_by_the_current_culture_counts_the_culture()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        int invariant = Cultural("a");

        Assert.Equal(invariant, Cultural("A"));
        Assert.Distinct([invariant, Cultural("b"), Cultural(null)]);
        CultureInfo.CurrentCulture = CultureInfo.GetCultures(CultureTypes.AllCultures)[^1];
        Assert.Equal(CultureInfo.CurrentCulture.CompareInfo.Name == "", Cultural("a") == invariant);
    }

    [Fact]
    public void An_object_that_a_comparer_judges_is_keyed_as_it_was()
    {
        var widget = new Widget { Size = 1 };
        int small = BySize(widget);
        widget.Size = 2;

        Assert.Distinct([small, BySize(widget), BySize(null)]);
        Assert.Equal(small, BySize(new Widget { Size = 1 }));
    }

    [Fact]
    public void An_exception_from_KeyFrom_reaches_the_caller_and_stores_nothing()
    {
        Assert.Throws<FormatException>(() => Parsed("one"));
        Assert.Equal((0, 0), (_runs, ParsedCache.Stats.Count));
        Assert.Equal(Parsed("1"), Parsed("01"));
    }

    private static int NumberOf(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    [Memoize]
    private int Small(sbyte a, short b, bool c, int d) => ++_runs;

    [Memoize]
    private int Wide(decimal a, double b, Guid c, DateTimeOffset d) => ++_runs;

    [Memoize]
    private int Words(string a, string b) => ++_runs;

    [Memoize]
    private int Runs(byte[] first, int between, ReadOnlySpan<byte> second, List<byte> third) => ++_runs;

    [Memoize]
    private int Drain(List<int> items)
    {
        items.Clear();
        return ++_runs;
    }

    [Memoize]
    private int Make<T>() => ++_runs;

    [Memoize]
    private int Cultural([KeyBy(StringComparison.CurrentCultureIgnoreCase)] string text) => ++_runs;

    [Memoize]
    private int BySize([KeyBy(typeof(SizeComparer))] Widget widget) => ++_runs;

    [Memoize(KeyFrom = nameof(NumberOf))]
    private int Parsed(string text) => ++_runs;

    private sealed class SizeComparer : IEqualityComparer<Widget>
    {
        public bool Equals(Widget x, Widget y) => x.Size == y.Size;

        public int GetHashCode(Widget obj) => 0;
    }
}
