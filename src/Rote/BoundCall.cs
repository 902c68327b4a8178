using Rote.CompilerServices;
using Rote.Keys;

namespace Rote;

/// <summary>
/// A call with a value for every parameter. Two calls of one function are equal when they would share a cache entry,
/// judged by what the arguments held when they were bound.
/// </summary>
public sealed class BoundCall : IEquatable<BoundCall>
{
    private readonly Signature _signature;
    private readonly object?[] _values;
    private readonly PackedKey _key;

    internal BoundCall(Signature signature, object?[] values, PackedKey key) => (_signature, _values, _key) = (signature, values, key);

    /// <summary>The values in the order of the parameters.</summary>
    public IReadOnlyList<object?> Arguments => field ??= _values.AsReadOnly();

    /// <summary>The value of a parameter.</summary>
    /// <exception cref="ArgumentException">The function has no such parameter.</exception>
    public object? this[string name]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(name);
            return _signature.Binder.IndexOf(name) is >= 0 and int index ? _values[index] : throw _signature.Binder.UnknownName(name);
        }
    }

    /// <summary>Whether two calls would share a cache entry.</summary>
    public static bool operator ==(BoundCall? left, BoundCall? right) => Equals(left, right);

    /// <summary>Whether two calls would have separate cache entries.</summary>
    public static bool operator !=(BoundCall? left, BoundCall? right) => !Equals(left, right);

    /// <inheritdoc/>
    public bool Equals(BoundCall? other) =>
        ReferenceEquals(this, other) || (other is not null && _signature.IsSameFunction(other._signature) && _key.Matches(other._key));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as BoundCall);

    /// <inheritdoc/>
    public override int GetHashCode() => _key.Hash;

    /// <summary>Prints the call, such as <c>F(x: 1, y: 2)</c>, without its cancellation token.</summary>
    public override string ToString()
    {
        IEnumerable<string> arguments = _signature.Parameters.Zip(_values)
            .Where(pair => !pair.First.IsToken)
            .Select(pair => $"{pair.First.Name}: {ValuePrinter.Print(pair.Second)}");
        return $"{_signature.Member}({string.Join(", ", arguments)})";
    }
}
