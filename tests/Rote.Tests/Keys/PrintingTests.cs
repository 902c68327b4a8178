using System.Collections.Immutable;
using System.Globalization;
using System.Numerics;

namespace Rote.Tests.Keys;

public partial class PrintingTests
{
    [Fact]
    public void A_call_prints_much_as_it_was_written_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };

        Assert.Equal(["null", "true", "'\\''", "1.5", "-0", "1.00", "DayOfWeek.Monday", "(DayOfWeek)9"], Print(null, true, '\'', 1.5, -0.0, 1.00m, DayOfWeek.Monday, (DayOfWeek)9));
        Assert.Equal(["2024-03-01", "2024-03-01T00:00:00.0000000+01:00"], Print(new DateOnly(2024, 3, 1), new DateTimeOffset(2024, 3, 1, 0, 0, 0, TimeSpan.FromHours(1))));
        Assert.Equal(["-12", "typeof(List<(int, string)?[]>)", "\"a#b\""], Print(new BigInteger(-12), typeof(List<(int, string)?[]>), new Uri("a#b", UriKind.Relative)));
        Assert.Equal(["[[1], null]", "default", "(1, 2, 3, 4, 5, 6, 7, 8)"], Print(new[] { [1], (int[])null }, default(ImmutableArray<int>), (1, 2, 3, 4, 5, 6, 7, 8)));
        Assert.Equal(["{ 2, 10 }", """{ ["a"] = 1 }"""], Print(new HashSet<int> { 10, 2 }, new Dictionary<string, int>(StringComparer.Ordinal) { ["a"] = 1 }));
        Assert.Equal(["RushOrder { Total = 1.5, Lines = [2], Days = 3 }", "{ A = 1 }"], Print(new RushOrder(1.5, [2], 3), new { A = 1 }));
        Assert.Equal(["a widget", "Account", "Unprintable"], Print(new Widget(), new Account(), new Unprintable()));
    }

    [Fact]
    public void Text_stays_on_one_line() => Assert.Equal(["\"a\\\"\\\\\\r\\n\\u001b\""], Print("a\"\\\r\n\e"));

    [Fact]
    public void Long_values_are_shortened_and_later_parts_still_show()
    {
        int[] many = new int[1000];

        Assert.Equal("Two(a: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, ... 988 more], b: 1)", TwoCache.For(many, 1).ToString());
        Assert.All([new string('x', 100_000), Enumerable.Repeat(Enumerable.Repeat(new Sku("a"), 50).ToList(), 50).ToArray(), (object)BigInteger.Pow(9, 9999)], value =>
        {
            string call = TwoCache.For(value, new Sku("end")).ToString();
            Assert.InRange(call.Length, 20, 1500);
            Assert.EndsWith("b: Sku { Code = end })", call);
        });
    }

    [Fact]
    public void Type_arguments_print_after_the_name()
    {
        Generic<int, string>("a");

        Assert.Equal("""Generic<int, string>(text: "a")""", GenericCache.Entries.Single().Key);
    }

    private string[] Print(params object[] values) => Array.ConvertAll(values, value => TwoCache.For(value, 0).ToString()["Two(a: ".Length..^", b: 0)".Length]);

    [Memoize]
    private int Two(object a, object b) => 0;

    [Memoize]
    private int Generic<TFirst, TSecond>(ReadOnlySpan<char> text) => 0;

    private sealed class Unprintable
    {
        public override string ToString() => throw new InvalidOperationException();
    }
}
