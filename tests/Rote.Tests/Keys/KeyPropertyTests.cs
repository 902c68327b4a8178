using Rote.Tests.Fuzz;

namespace Rote.Tests.Keys;

public partial class KeyPropertyTests
{
    private readonly Random _random = new(7);

    [Fact]
    public void Equal_values_hit_and_a_value_changed_in_any_one_place_misses()
    {
        HashSet<string> seen = [];
        foreach (Model model in Seeded.Samples(Model.Any, 300))
        {
            foreach (Model variant in model.Changes(_random).Prepend(model).Append(model))
            {
                string canonical = variant.Canonical;
                seen.Add(canonical);

                Assert.Equal(canonical, Remember(variant.Build(_random), canonical));
                Assert.Equal(seen.Count, RememberCache.Stats.Misses);
            }
        }

        Assert.InRange(seen.Count, 3000, int.MaxValue);
    }

    [Memoize(MaxSize = Memo.Unbounded)]
    private string Remember(object value, [NotInKey] string canonical) => canonical;
}
