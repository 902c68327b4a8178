using System.Buffers;
using System.ComponentModel;
using Rote.Keys;

namespace Rote.CompilerServices;

/// <summary>A stored key of any parts. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PackedKey : IKey<PackedKey>
{
    private readonly object?[]? _parts;

    internal PackedKey(object?[] parts) => _parts = parts;

    /// <inheritdoc/>
    public static bool IsScalar => false;

    /// <inheritdoc/>
    public int Hash => _parts?.Aggregate(0, HashCode.Combine) ?? 0;

    internal object? Identity => _parts;

    /// <inheritdoc/>
    public bool Matches(in PackedKey stored) => _parts is not null && stored._parts is not null && _parts.SequenceEqual(stored._parts);

    /// <inheritdoc/>
    public PackedKey Pack(MemoFunction function) => this;

    internal static PackedKey Of<TKey>(TKey key, MemoFunction function)
        where TKey : struct, IScalarKey<TKey>
    {
        var writer = new KeyWriter(function);
        try
        {
            key.WriteTo(ref writer);
            return writer.Freeze();
        }
        finally
        {
            writer.Dispose();
        }
    }

    internal string Print(MemoFunction function) =>
        $"{function.Member}({string.Join(", ", function.KeyNames.Zip(_parts ?? [], (name, part) => $"{name}: {ValuePrinter.Print(part)}"))})";

    internal bool TryEncode(IBufferWriter<byte> output, out string? whyNot)
    {
        output.Write(System.Text.Encoding.UTF8.GetBytes(string.Join('\0', (_parts ?? []).Select(ValuePrinter.Print))));
        whyNot = null;
        return true;
    }
}
