namespace Rote.Tests.Binding;

/// <summary>
/// A model of Python's <c>inspect.Signature.bind</c> followed by <c>apply_defaults</c>, for functions like
/// <c>def f(p0, p1=-2, *rest, **extra)</c>. The default of parameter <c>i</c> is <c>-(i + 1)</c>.
/// </summary>
internal sealed record PythonBinding(int Required, int Optional, bool HasRest, bool HasExtra)
{
    internal int Count => Required + Optional;

    internal static string Name(int position) => $"p{position}";

    internal static int Default(int position) => -(position + 1);

    /// <summary>Returns null where Python raises <c>TypeError</c>.</summary>
    internal Bound Bind(int[] positional, IReadOnlyDictionary<string, int> named)
    {
        var unused = new SortedDictionary<string, int>(named.ToDictionary(), StringComparer.Ordinal);
        var values = new int[Count];
        for (int i = 0; i < Count; i++)
        {
            bool byPosition = i < positional.Length, byName = unused.Remove(Name(i), out int value);
            if ((byPosition && byName) || (!byPosition && !byName && i < Required))
            {
                return null;
            }

            values[i] = byPosition ? positional[i] : byName ? value : Default(i);
        }

        int[] rest = [.. positional.Skip(Count)];
        return (rest.Length > 0 && !HasRest) || (unused.Count > 0 && !HasExtra) ? null : new(values, rest, [.. unused]);
    }

    internal sealed record Bound(int[] Values, int[] Rest, KeyValuePair<string, int>[] Extra)
    {
        public override string ToString() => $"{string.Join(',', Values)}|{string.Join(',', Rest)}|{string.Join(',', Extra.Select(pair => $"{pair.Key}={pair.Value}"))}";
    }
}
