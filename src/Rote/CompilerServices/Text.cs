using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rote.Keys;

namespace Rote.CompilerServices;

/// <summary>
/// A key part that is a string, compared ordinally. For generated code.
/// It is not generic, so code that is generic over it is still specialised.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Text : IScalarKey<Text>
{
    private readonly string? _value;

    /// <summary>Wraps a string.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Text(string? value) => _value = value;

    /// <inheritdoc/>
    public static bool IsScalar => true;

    // Any width over a word will do.
    static int IScalarKey<Text>.Width => 128;

    /// <inheritdoc/>
    public int Hash
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => KeyHash.Finish(Mix(KeyHash.Seed));
    }

    ulong IScalarKey<Text>.Word => 0;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(in Text stored)
    {
        string? other = stored._value;
        return ReferenceEquals(_value, other) || string.Equals(_value, other, StringComparison.Ordinal);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Mix(ulong state) => KeyHash.Mix(state, MemoryMarshal.AsBytes(_value.AsSpan()));

    /// <inheritdoc/>
    public void WriteTo(ref KeyWriter writer) => writer.Write(_value);

    /// <inheritdoc/>
    public PackedKey Pack(MemoFunction function) => PackedKey.Of(this, function);
}
