using System.Globalization;

namespace Rote.Tests.Members;

public partial class KeySelectionTests : MemberTest
{
    [Fact]
    public void NotInKey_is_ignored_by_position_and_by_name()
    {
        AssertOneEntry(1, () => Load(1, "a"), () => Load(log: "b", id: 1));
        Assert.Equal("Load(id: 1)", LoadCache.For(1).ToString());
    }

    [Fact]
    public void KeyBy_takes_a_function_a_comparison_or_a_comparer()
    {
        AssertOneEntry("Ann", () => NameOf(new User(1, "Ann")), () => NameOf(new User(1, "Bo")));
        AssertOneEntry("A", () => Upper("a"), () => Upper("A"));
        AssertOneEntry(3, () => LastDigit(13), () => LastDigit(23));
        AssertSeparateEntries<object>(("Cy", () => NameOf(new User(2, "Cy"))), ("B", () => Upper("b")), (4, () => LastDigit(14)));

        Assert.True(NameOfCache.For(new User(1, "")).Exists && UpperCache.For("B").Exists && LastDigitCache.For(3).Exists);
    }

    [Fact]
    public void A_comparer_may_be_a_shared_instance_for_a_base_type()
    {
        int[] first = [1], second = [1];

        AssertSeparateEntries((1, () => LengthOf(first)), (1, () => LengthOf(second)));
    }

    [Fact]
    public void A_template_selects_typed_parts_and_never_joins_them()
    {
        AssertSeparateEntries(("a_b+c", () => Glue("a_b", "c", 0)), ("a+b_c", () => Glue("a", "b_c", 0)));
        AssertOneEntry("x+y", () => Glue("x", "y", 1), () => Glue("x", "y", 2));
        Assert.Equal("""Glue(a: "x", b: "y")""", GlueCache.For("x", "y").ToString());
    }

    [Fact]
    public void A_path_is_null_safe_and_takes_any_case_and_spaces()
    {
        AssertOneEntry(1, () => Page(new User(1, "Ann", new User(9, "Boss")), 1), () => Page(new User(2, "Bo", new User(9, "Chief")), 1));
        AssertSeparateEntries((1, () => Page(null, 1)), (1, () => Page(new User(1, "Ann", new User(0, "Zero")), 1)), (2, () => Page(null, 2)));
    }

    [Fact]
    public void A_path_may_end_in_a_type_parameter() =>
        AssertSeparateEntries((1, () => Unbox(new Tuple<int>(1))), (2, () => Unbox(new Tuple<int>(2))), (0, () => Unbox<int>(null)));

    [Fact]
    public void A_format_keys_by_the_formatted_text()
    {
        var noon = new DateTime(2024, 3, 1, 12, 0, 0);

        AssertOneEntry(1, () => DayOf(noon), () => DayOf(noon.AddHours(1)));
        AssertSeparateEntries((2, () => DayOf(noon.AddDays(1))));
    }

    [Fact]
    public void A_template_may_name_members_of_the_instance()
    {
        Catalogue north = new("north"), alsoNorth = new("north"), south = new("south");

        AssertOneEntry("north 1", () => north.Find(1), () => alsoNorth.Find(1));
        AssertSeparateEntries(("south 1", () => south.Find(1)), ("0", () => north.Stamp));
        Assert.True(Catalogue.FindCache.For(alsoNorth, 1).Exists);

        north.Revision++;
        Assert.False(north.StampCache.For().Exists);
        AssertSeparateEntries(("1", () => north.Stamp));
    }

    [Fact]
    public void KeyFrom_takes_parameters_by_name_and_runs_once_for_each_call()
    {
        var calls = new List<int>();

        AssertOneEntry(3, () => Add(1, "x", 2, calls), () => Add(2, "y", 1, calls));
        Assert.Equal([1, 2], calls);
        Assert.True(AddCache.For(2, 1, calls).Exists);
    }

    [Fact]
    public void A_key_functions_exception_reaches_the_caller_and_nothing_runs()
    {
        Assert.Throws<NullReferenceException>(() => NameOf(null!));
        Assert.Equal((0, 0), (Runs, NameOfCache.Stats.Count));
    }

    [Fact]
    public void A_key_function_may_be_generic_lazy_or_in_another_type()
    {
        AssertOneEntry(2, () => Distinct([1, 2, 2]), () => Distinct([2, 1]));
        AssertOneEntry(4, () => Square(2), () => Square(-2));
    }

    [Fact]
    public void Tags_are_filled_in_the_invariant_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        string[] tags = ["all", "price:1.5", "{user}:007"];

        foreach (string tag in tags)
        {
            AssertSeparateEntries((1.5, () => Price(new User(7, "Ann"), 1.5)));
            Memo.Invalidate(tag);
        }
    }

    [Fact]
    public void A_value_set_through_For_carries_the_tags()
    {
        MemoEntry<double> entry = PriceCache.For(new User(7, "Ann"), 2);

        entry.Set(9);
        Assert.True(entry.Exists);
        Memo.Invalidate("price:2");

        Assert.False(entry.Exists);
    }

    [Memoize]
    private static int Load(int id, [NotInKey] string log) => Ran(id);

    private static int IdOf(User user) => user.Id;

    [Memoize]
    private static string NameOf([KeyBy(nameof(IdOf))] User user) => Ran(user.Name);

    [Memoize]
    private static string Upper([KeyBy(StringComparison.OrdinalIgnoreCase)] string text) => Ran(text.ToUpperInvariant());

    [Memoize]
    private static int LastDigit([KeyBy(typeof(ByLastDigit))] int n) => Ran(n % 10);

    [Memoize]
    private static int LengthOf([KeyBy(typeof(ReferenceEqualityComparer))] int[] items) => Ran(items.Length);

    [Memoize(Key = "{a}_{b}")]
    private static string Glue(string a, string b, int attempt) => Ran($"{a}+{b}");

    [Memoize(Key = "{ USER . manager.Id\u00A0}:{page}")]
    private static int Page(User? user, int page) => Ran(page);

    [Memoize(Key = "{box.Item1}")]
    private static T? Unbox<T>(Tuple<T>? box) => Ran(box is null ? default : box.Item1);

    [Memoize(Key = "{time:yyyy-MM-dd}")]
    private static int DayOf(DateTime time) => Ran(time.Day);

    private static long SumOf(long b, List<int> calls, int a)
    {
        calls.Add(a);
        return a + b;
    }

    [Memoize(KeyFrom = nameof(SumOf))]
    private static int Add(int a, string label, int b, List<int> calls) => Ran(a + b);

    private static IEnumerable<T> Sorted<T>(IEnumerable<T> items) => items.Distinct().Order();

    [Memoize(KeyFrom = nameof(Sorted))]
    private static int Distinct<T>(IEnumerable<T> items) => Ran(items.Distinct().Count());

    [Memoize]
    private static int Square([KeyBy(nameof(Math.Abs))] int n) => Ran(n * n);

    [Memoize(Tags = ["all", "price:{amount}", "{{user}}:{user.Id:000}"])]
    private static double Price(User user, double amount) => Ran(amount);

    private sealed record User(int Id, string Name, User? Manager = null);

    private sealed class ByLastDigit : IEqualityComparer<int>
    {
        public bool Equals(int x, int y) => x % 10 == y % 10;

        public int GetHashCode(int n) => n % 10;
    }

    private sealed partial class Catalogue(string region)
    {
        public int Revision { get; set; }

        [Memoize(Key = "{Revision}")]
        public string Stamp => Ran($"{Revision}");

        [Memoize(Shared = true, Key = "{region}/{id}")]
        public string Find(int id) => Ran($"{region} {id}");
    }
}
