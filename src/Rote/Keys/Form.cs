namespace Rote.Keys;

/// <summary>
/// How a value is laid out in a key. Every value starts with four bytes that hold its form and the number of
/// its type, and states its own length, so no two different lists of values have the same bytes.
/// Stores keep these numbers: add to them, and change none.
/// </summary>
internal enum Form : byte
{
    /// <summary>Nothing follows: null, or a default struct collection.</summary>
    Absent = 0,

    /// <summary>The value's bits.</summary>
    Bits = 1,

    /// <summary>A count, and that many UTF-16 code units.</summary>
    Text = 2,

    /// <summary>A count, the number of the element type, and the elements' bits.</summary>
    Flat = 3,

    /// <summary>A count, and that many values in order.</summary>
    Items = 4,

    /// <summary>A count, and that many values in the order of their hashes.</summary>
    Unordered = 5,

    /// <summary>A count, and the values of that many fields.</summary>
    Members = 6,

    /// <summary>The hash of the key's next <see cref="Keys.Held"/> value.</summary>
    Held = 7,

    /// <summary>Nothing follows: the type is the value.</summary>
    Type = 8,

    /// <summary>Nothing follows: the type is a type argument of the call.</summary>
    TypeArgument = 9,

    /// <summary>Two values: something that counts but is not printed, such as a comparer, and then the value that it belongs to.</summary>
    Note = 10,

    /// <summary>A count, and that many bytes of a value whose fields cannot be listed.</summary>
    Raw = 11,
}
