using System.ComponentModel;
using System.Runtime.CompilerServices;
using Rote.Keys;

namespace Rote.CompilerServices;

/// <summary>A key part that is compared by its bits. For generated code.</summary>
/// <typeparam name="T">
/// A primitive, an enum, <see cref="decimal"/>, <see cref="Half"/>, <see cref="Int128"/>, <see cref="UInt128"/>,
/// <see cref="Guid"/>, or one of the date and time types. Other types may have padding or references.
/// </typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Scalar<T> : IScalarKey<Scalar<T>>
{
    private readonly T _value;

    /// <summary>Wraps a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Scalar(T value) => _value = value;

    /// <inheritdoc/>
    public static bool IsScalar => true;

    static int IScalarKey<Scalar<T>>.Width
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.SizeOf<T>() * 8;
    }

    /// <inheritdoc/>
    public int Hash
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => KeyHash.Finish(Mix(KeyHash.Seed));
    }

    ulong IScalarKey<Scalar<T>>.Word
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Low;
    }

    private ulong Low
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.SizeOf<T>() == 4 ? Unsafe.BitCast<T, uint>(_value)
            : Unsafe.SizeOf<T>() == 8 ? Unsafe.BitCast<T, ulong>(_value)
            : Unsafe.SizeOf<T>() == 2 ? Unsafe.BitCast<T, ushort>(_value)
            : Unsafe.SizeOf<T>() == 1 ? Unsafe.BitCast<T, byte>(_value)
            : typeof(T) == typeof(DateTimeOffset) ? (ulong)Unsafe.BitCast<T, DateTimeOffset>(_value).UtcTicks
            : Unsafe.BitCast<T, (ulong Low, ulong High)>(_value).Low;
    }

    // DateTimeOffset has padding, so it is read through its properties.
    private ulong High
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(DateTimeOffset) ? (ulong)Unsafe.BitCast<T, DateTimeOffset>(_value).TotalOffsetMinutes
            : Unsafe.BitCast<T, (ulong Low, ulong High)>(_value).High;
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(in Scalar<T> stored) =>
        Unsafe.SizeOf<T>() == 4 ? Unsafe.BitCast<T, uint>(_value) == Unsafe.BitCast<T, uint>(stored._value)
        : Unsafe.SizeOf<T>() <= 8 ? Low == stored.Low
        : Low == stored.Low && High == stored.High;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Mix(ulong state) => Unsafe.SizeOf<T>() <= 8 ? KeyHash.Mix(state, Low) : KeyHash.Mix(state, Low, High);

    /// <inheritdoc/>
    public void WriteTo(ref KeyWriter writer) => writer.Write(_value);

    /// <inheritdoc/>
    public PackedKey Pack(MemoFunction function) => PackedKey.Of(this, function);
}
