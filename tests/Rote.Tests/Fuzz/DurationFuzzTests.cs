using System.Globalization;
using CsCheck;
using Rote.Shared;

namespace Rote.Tests.Fuzz;

public class DurationFuzzTests
{
    private static readonly Gen<string> Texts = Seeded.TextOf(
        "0", "1", "5", "59", "60", "00", "1.5", ".", ":", ":00", "-", "+", ",", "1e9", " ", "\t", "\0", "\uFEFF", "\uD83D", "٣",
        "ms", "s", "M", "h", "d", "w", " minutes", "month", "İ", "10675199", "922337203685", "9223372036854775807",
        "79228162514264337593543950335", "0.00000000000000000000000000001", new string('9', 190));

    [Fact]
    public void Any_text_gives_a_positive_duration_or_a_short_explanation()
    {
        int accepted = 0;

        foreach (string text in Seeded.Samples(Texts, 30_000))
        {
            if (Durations.TryParse(text, out TimeSpan value, out string error))
            {
                accepted++;
                Assert.True(value > TimeSpan.Zero && error.Length == 0, text);
            }
            else
            {
                Explanations.AssertClear(error, "duration");
            }
        }

        Assert.InRange(accepted, 30, 15_000);
    }

    [Fact]
    public void Amounts_add_up_in_any_order_letter_case_and_spacing()
    {
        (string Name, long Milliseconds)[] units = [("ms", 1), ("seconds", 1000), ("m", 60_000), ("hr", 3_600_000), ("days", 86_400_000)];
        Gen<string> space = Gen.OneOfConst("", " ", "  ", "\t", "\u00A0");
        var spellings = Gen.Select(Gen.Shuffle(units), Gen.Int[1, 5000].Array[1, units.Length], space, space, Gen.Bool);

        foreach (var (order, amounts, before, after, upper) in Seeded.Samples(spellings, 2000))
        {
            string text = string.Concat(amounts.Zip(order, (amount, unit) => $"{amount}{before}{unit.Name}{after}"));

            Assert.True(Durations.TryParse(upper ? text.ToUpperInvariant() : text, out TimeSpan value, out string error), error);
            Assert.Equal(TimeSpan.FromMilliseconds(amounts.Zip(order, (amount, unit) => amount * unit.Milliseconds).Sum()), value);
        }
    }

    [Fact]
    public void A_printed_TimeSpan_reads_back()
    {
        foreach (long ticks in Seeded.Samples(Gen.Long[1, long.MaxValue], 1000).Concat(Seeded.Samples(Gen.Long[1, TimeSpan.TicksPerDay], 1000)).Append(long.MaxValue))
        {
            Assert.True(Durations.TryParse(new TimeSpan(ticks).ToString("c", CultureInfo.InvariantCulture), out TimeSpan value, out string error), error);
            Assert.Equal(ticks, value.Ticks);
        }
    }

    [Fact]
    public void A_huge_text_is_refused()
    {
        Assert.False(Durations.TryParse(new string('1', 5_000_000) + "s", out _, out string error));
        Explanations.AssertClear(error, "duration");
    }
}
