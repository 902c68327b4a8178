using System.Buffers;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rote.Keys;
using Rote.Keys.Reading;

namespace Rote.CompilerServices;

/// <summary>A stored key of any parts, made by a <see cref="KeyWriter"/>. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PackedKey : IKey<PackedKey>
{
    // One reference, so that it cannot tear: the hash and the key's bytes in one array, or that array with the held values.
    private readonly object? _data;

    internal PackedKey(byte[] data, ReadOnlySpan<Held> held)
    {
        Held[] frozen = held.ToArray();
        for (int index = 0; index < frozen.Length; index++)
        {
            frozen[index] = frozen[index].Freeze();
        }

        _data = held.IsEmpty ? data : new WithHeld(data, frozen);
    }

    /// <inheritdoc/>
    public static bool IsScalar => false;

    /// <inheritdoc/>
    public int Hash => _data is null ? 0 : MemoryMarshal.Read<int>(_data is WithHeld both ? both.Data : Unsafe.As<byte[]>(_data));

    internal object? Identity => _data;

    /// <inheritdoc/>
    public bool Matches(in PackedKey stored)
    {
        PackedKey other = stored;
        return TryRead(out ReadOnlySpan<byte> bytes, out Held[]? held)
            && other.TryRead(out ReadOnlySpan<byte> otherBytes, out Held[]? otherHeld)
            && (_data == other._data || (bytes.SequenceEqual(otherBytes) && Held.AllMatch(held, otherHeld)));
    }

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

    /// <summary>Makes the array for a key, whose <paramref name="bytes"/> the caller fills in.</summary>
    internal static byte[] Allocate(int length, int hash, out Span<byte> bytes)
    {
        byte[] data = GC.AllocateUninitializedArray<byte>(sizeof(int) + length);
        MemoryMarshal.Write(data, hash);
        bytes = data.AsSpan(sizeof(int));
        return data;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryRead(out ReadOnlySpan<byte> bytes, out Held[]? held)
    {
        object? data = _data;
        held = null;
        if (data is WithHeld both)
        {
            (data, held) = (both.Data, both.Held);
        }

        bytes = data is null ? default : Unsafe.As<byte[]>(data).AsSpan(sizeof(int));
        return data is not null;
    }

    /// <summary>The call as a user would write it, with long values shortened.</summary>
    internal string Print(MemoFunction function) => KeyPrinter.PrintCall(Reader(), function);

    /// <summary>Writes the key as bytes that are the same in every process, or says why there are none.</summary>
    internal bool TryEncode(IBufferWriter<byte> output, [NotNullWhen(false)] out string? whyNot, MemoFunction? function = null) =>
        StoreEncoder.TryEncode(Reader(), output, function, out whyNot);

    private KeyReader Reader()
    {
        _ = TryRead(out ReadOnlySpan<byte> bytes, out Held[]? held);
        return new KeyReader(bytes, held);
    }

    private sealed record WithHeld(byte[] Data, Held[] Held);
}
