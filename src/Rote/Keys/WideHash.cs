using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Rote.Keys;

/// <summary>
/// Hashes long runs of bytes with AVX2, by the NH function of UMAC: each 32-bit word is offset by a secret for its place
/// in the block, and neighbours are multiplied and summed. The products are independent, so they overlap in the processor.
/// </summary>
internal static class WideHash
{
    internal const int LeastBytes = 96;

    private const int Step = 32;
    private const int StepsInBlock = 16;

    private static readonly ulong[] Secrets = [.. Enumerable.Range(0, StepsInBlock * Vector256<ulong>.Count).Select(_ => KeyHash.DrawSecret())];

    internal static bool IsSupported => Avx2.IsSupported;

    internal static ulong Mix(ulong state, ref byte start, nuint length)
    {
        ref byte secrets = ref Unsafe.As<ulong, byte>(ref Secrets[0]);
        nuint last = length - Step;
        for (nuint block = 0; block < length; block += StepsInBlock * Step)
        {
            Vector256<ulong> sums = default;
            nuint end = Math.Min(length - block, StepsInBlock * Step);
            for (nuint offset = 0; offset < end; offset += Step)
            {
                // The final step overlaps the one before it, so as not to read past the end.
                Vector256<uint> words = Vector256.LoadUnsafe(ref start, Math.Min(block + offset, last)).AsUInt32() + Vector256.LoadUnsafe(ref secrets, offset).AsUInt32();
                sums += Avx2.Multiply(words, (words.AsUInt64() >>> 32).AsUInt32());
            }

            Vector128<ulong> halves = sums.GetLower() + sums.GetUpper();
            state = KeyHash.Mix(state, halves[0], halves[1]);
        }

        return state;
    }
}
