using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Rote.Keys;

/// <summary>
/// Hashes by folded 128-bit multiplication. Every factor is masked with a secret drawn once per
/// process, so keys cannot be chosen to share a bucket.
/// </summary>
internal static class KeyHash
{
    internal static readonly ulong Seed = DrawSecret();
    private static readonly ulong Left = DrawSecret();
    private static readonly ulong Right = DrawSecret();
    private static readonly ulong Spread = DrawSecret();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Mix(ulong state, ulong word) => Fold(state ^ word, Right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Mix(ulong state, ulong first, ulong second) => Fold(first ^ Left, second ^ state);

    /// <summary>Reduces a state to 32 bits that all depend on every word mixed in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static int Finish(ulong state) => (int)((state * Spread) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Mix(ulong state, ReadOnlySpan<byte> bytes)
    {
        ref byte start = ref MemoryMarshal.GetReference(bytes);
        nuint length = (uint)bytes.Length;

        // The length goes through a secret, or bytes could be chosen to cancel it.
        state += length * Spread;
        if (length - 8 <= 8)
        {
            return Mix(state, Read(ref start, 0), Read(ref start, length - 8));
        }

        if (length - 16 <= 16)
        {
            return MixBlock(state, ref start, 0) ^ MixBlock(state + Right, ref start, length - 16);
        }

        return length < 8 ? Mix(state, ReadShort(ref start, length)) : MixLong(state, bytes);
    }

    /// <summary>Mixes in at least 32 bytes, whose length is in the state already.</summary>
    internal static ulong MixLong(ulong state, ReadOnlySpan<byte> bytes) =>
        WideHash.IsSupported && bytes.Length >= WideHash.LeastBytes
            ? WideHash.Mix(state, ref MemoryMarshal.GetReference(bytes), (uint)bytes.Length)
            : MixInLanes(state, ref MemoryMarshal.GetReference(bytes), (uint)bytes.Length);

    private static ulong MixInLanes(ulong state, ref byte start, nuint length)
    {
        // Two lanes keep two multiplications in flight.
        ulong other = state + Right;
        nuint last = length - 32;
        for (nuint offset = 0; offset < last; offset += 32)
        {
            state = MixBlock(state, ref start, offset);
            other = MixBlock(other, ref start, offset + 16);
        }

        return MixBlock(state, ref start, last) ^ MixBlock(other, ref start, last + 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MixBlock(ulong state, ref byte start, nuint offset) =>
        Mix(state, Read(ref start, offset), Read(ref start, offset + 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Read(ref byte start, nuint offset) => Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref start, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ReadShort(ref byte start, nuint length)
    {
        if (length >= 4)
        {
            return Unsafe.ReadUnaligned<uint>(ref start) | ((ulong)Unsafe.ReadUnaligned<uint>(ref Unsafe.Add(ref start, length - 4)) << 32);
        }

        return length == 0 ? 0 : start | ((ulong)Unsafe.Add(ref start, length / 2) << 8) | ((ulong)Unsafe.Add(ref start, length - 1) << 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fold(ulong a, ulong b)
    {
        // Math.BigMul returns its low half through memory; a second multiplication is cheaper.
        ulong high = Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(a, b)
            : ArmBase.Arm64.IsSupported ? ArmBase.Arm64.MultiplyHigh(a, b)
            : Math.BigMul(a, b, out _);
        return high ^ (a * b);
    }

    internal static ulong DrawSecret()
    {
        // A guid is the cheapest source of system randomness: it loads no cryptography library.
        ReadOnlySpan<ulong> halves = MemoryMarshal.Cast<Guid, ulong>([Guid.NewGuid()]);
        return (halves[0] ^ halves[1]) | 1;
    }
}
