using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Rote.Benchmarks.Timed;

/// <summary>
/// Waits a moment for the core to be free. A neighbour on the same physical core can halve its speed for longer than a
/// group of benchmarks takes, which a fixed piece of arithmetic shows without favouring any cache.
/// </summary>
internal static class Lull
{
    private const double Tolerance = 1.2;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(400);

    private static long s_fastest = long.MaxValue;
    private static long s_sink;

    internal static void Await()
    {
        long started = Stopwatch.GetTimestamp();
        bool isFirst = s_fastest == long.MaxValue;
        while (Stopwatch.GetElapsedTime(started) < (isFirst ? LongestWait * 20 : LongestWait))
        {
            long time = TimeArithmetic();
            s_fastest = Math.Min(s_fastest, time);
            if (!isFirst && time < s_fastest * Tolerance)
            {
                return;
            }
        }
    }

    // Independent sums fill the core's ports, so sharing them shows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long TimeArithmetic()
    {
        long started = Stopwatch.GetTimestamp();
        (long a, long b, long c, long d) = (0, 0, 0, 0);
        for (long i = 0; i < 2_000_000; i++)
        {
            a += i ^ 1;
            b += i ^ 2;
            c += i ^ 3;
            d += i ^ 4;
        }

        s_sink += a ^ b ^ c ^ d;
        return Stopwatch.GetTimestamp() - started;
    }
}
