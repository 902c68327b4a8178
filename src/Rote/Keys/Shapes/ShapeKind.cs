namespace Rote.Keys.Shapes;

/// <summary>What makes two values of a type the same.</summary>
internal enum ShapeKind
{
    /// <summary>Its bits: see <see cref="Scalars"/>.</summary>
    Bits,

    /// <summary>A framework value with a rule of its own: a string, a URI, a type and a few more.</summary>
    Special,

    /// <summary>Its items, and whatever else <see cref="CollectionShape"/> lists.</summary>
    Collection,

    /// <summary>An iterator or a query, whose items may differ each time.</summary>
    Lazy,

    /// <summary>Its fields: a tuple, a record, an anonymous type or a plain struct.</summary>
    Members,

    /// <summary>Whatever its own <c>Equals</c> says.</summary>
    OwnEquality,

    /// <summary>Being the same object.</summary>
    Reference,
}
