using System.ComponentModel;

namespace Rote.CompilerServices;

/// <summary>The key of a call that has no key parts. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct NoKey : IScalarKey<NoKey>
{
    /// <inheritdoc/>
    public static bool IsScalar => true;

    static int IScalarKey<NoKey>.Width => 0;

    /// <inheritdoc/>
    public int Hash => 0;

    ulong IScalarKey<NoKey>.Word => 0;

    /// <inheritdoc/>
    public bool Matches(in NoKey stored) => true;

    /// <inheritdoc/>
    public ulong Mix(ulong state) => state;

    /// <inheritdoc/>
    public void WriteTo(ref KeyWriter writer)
    {
    }

    /// <inheritdoc/>
    public PackedKey Pack(MemoFunction function) => PackedKey.Of(this, function);
}
