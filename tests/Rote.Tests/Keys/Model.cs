using CsCheck;

namespace Rote.Tests.Keys;

/// <summary>Describes a nested value, from which any number of equal values can be built.</summary>
internal sealed record Model(string Kind, object Leaf, Model[] Children)
{
    private static readonly object[] Leaves = [null, 0, 1, 1L, 1.0, 0.0, -0.0, double.NaN, 1.0m, 1.00m, true, '1', "", "1", DayOfWeek.Monday, new Sku("a"), new Sku("b")];
    private static readonly string[] Kinds = ["array", "list", "set", "dictionary", "tuples", "records"];

    public static Gen<Model> Any { get; } = Gen.Recursive<Model>((depth, inner) =>
    {
        Gen<Model> leaf = Gen.Int[0, Leaves.Length - 1].Select(index => new Model("leaf", Leaves[index], []));
        Gen<Model> branch = Gen.Select(Gen.OneOfConst(Kinds), inner.Array[0, 3], (kind, children) => new Model(kind, null, children));
        return depth >= 4 ? leaf : Gen.Frequency((depth + 1, leaf), (4, branch));
    });

    /// <summary>The plain reference comparison: two values are the same key exactly when these are equal.</summary>
    public string Canonical => Kind switch
    {
        "leaf" => Leaf is double number ? $"double {BitConverter.DoubleToInt64Bits(number)}" : $"{Leaf?.GetType().Name} {Leaf}",
        "set" => $"set({string.Join(';', Children.Select(child => child.Canonical).Order(StringComparer.Ordinal))})",
        _ => $"{Kind}({string.Join(';', Children.Select(child => child.Canonical))})",
    };

    /// <summary>Builds the value, filling its sets and dictionaries in a random order.</summary>
    public object Build(Random random)
    {
        object[] items = [.. Children.Select(child => child.Build(random))];
        IEnumerable<(int Index, object Item)> shuffled = items.Index().OrderBy(_ => random.Next());
        return Kind switch
        {
            "leaf" => Leaf,
            "array" => items,
            "list" => items.ToList(),

            // Each item has an array of its own, so that the set keeps equal ones.
            "set" => shuffled.Select(pair => new[] { pair.Item }).ToHashSet(),
            "dictionary" => shuffled.ToDictionary(),
            "tuples" => items.Aggregate((object)default(ValueTuple), (rest, item) => (item, rest)),
            _ => items.Aggregate(new Cell(null, null), (rest, item) => new Cell(item, rest)),
        };
    }

    /// <summary>For each place in the value, some models that differ from this one there alone.</summary>
    public IEnumerable<Model> Changes(Random random)
    {
        if (Kind == "leaf")
        {
            return Leaves.Select(leaf => this with { Leaf = leaf }).Where(other => other.Canonical != Canonical).OrderBy(_ => random.Next()).Take(2);
        }

        return Children.Index()
            .SelectMany(place => place.Item.Changes(random).Select(changed => this with { Children = [.. Children[..place.Index], changed, .. Children[(place.Index + 1)..]] }))
            .Append(this with { Children = [.. Children, new Model("leaf", null, [])] })
            .Append(this with { Kind = Kinds[(Array.IndexOf(Kinds, Kind) + 1) % Kinds.Length] });
    }

    private sealed record Cell(object Item, Cell Rest);
}
