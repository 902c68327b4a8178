namespace Rote;

/// <summary>Leaves a parameter out of the key: calls that differ only in it share one result.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class NotInKeyAttribute : Attribute;

/// <summary>Keys a parameter by a function of it, or by another equality.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class KeyByAttribute : Attribute
{
    /// <summary>Keys on what the named method returns for the argument.</summary>
    public KeyByAttribute(string method) => Method = method;

    /// <summary>Keys a string by this comparison.</summary>
    public KeyByAttribute(StringComparison comparison) => Comparison = comparison;

    /// <summary>Keys by an <see cref="IEqualityComparer{T}"/> of this type.</summary>
    public KeyByAttribute(Type comparer) => Comparer = comparer;

    /// <summary>The name of the key function, if one was given.</summary>
    public string? Method { get; }

    /// <summary>The string comparison, if one was given.</summary>
    public StringComparison? Comparison { get; }

    /// <summary>The type of the comparer, if one was given.</summary>
    public Type? Comparer { get; }
}

/// <summary>
/// Marks the <c>IReadOnlyDictionary&lt;string, object?&gt;</c> that collects the named arguments
/// which match no parameter in a run-time call.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class ExtraNamedAttribute : Attribute;
