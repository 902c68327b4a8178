using System.ComponentModel;
using System.Runtime.CompilerServices;
using Rote.Keys;

namespace Rote.CompilerServices;

/// <summary>A key of two parts; pairs nest for more. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Pair<TFirst, TSecond> : IScalarKey<Pair<TFirst, TSecond>>
    where TFirst : struct, IScalarKey<TFirst>
    where TSecond : struct, IScalarKey<TSecond>
{
    private readonly TFirst _first;
    private readonly TSecond _second;

    /// <summary>Joins two parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pair(TFirst first, TSecond second)
    {
        _first = first;
        _second = second;
    }

    /// <inheritdoc/>
    public static bool IsScalar => true;

    static int IScalarKey<Pair<TFirst, TSecond>>.Width
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TFirst.Width + TSecond.Width;
    }

    /// <inheritdoc/>
    public int Hash
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => KeyHash.Finish(Mix(KeyHash.Seed));
    }

    ulong IScalarKey<Pair<TFirst, TSecond>>.Word
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _first.Word | (_second.Word << TFirst.Width);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(in Pair<TFirst, TSecond> stored) => _first.Matches(in stored._first) && _second.Matches(in stored._second);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Mix(ulong state) =>
        // The size is tested first because it folds before anything is inlined, which spares the JIT's inlining budget.
        Unsafe.SizeOf<Pair<TFirst, TSecond>>() <= 8 && TFirst.Width + TSecond.Width <= 64
            ? KeyHash.Mix(state, _first.Word | (_second.Word << TFirst.Width))
            : _second.Mix(_first.Mix(state));

    /// <inheritdoc/>
    public void WriteTo(ref KeyWriter writer)
    {
        _first.WriteTo(ref writer);
        _second.WriteTo(ref writer);
    }

    /// <inheritdoc/>
    public PackedKey Pack(MemoFunction function) => PackedKey.Of(this, function);
}
