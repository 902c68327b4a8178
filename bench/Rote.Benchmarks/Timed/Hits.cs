namespace Rote.Benchmarks.Timed;

/// <summary>
/// The base of the hit benchmarks: each call takes the next of 1,024 keys. Peers live in static readonly
/// fields, as Rote's tables do, so that the JIT knows as much about them.
/// </summary>
public abstract class Hits
{
    protected const int KeyCount = 1024;

    private static long s_computations;
    private int _position;

    /// <summary>Whether some cache did not hold all the keys, so that its benchmark timed misses.</summary>
    internal static bool SomeMissed { get; private set; }

    protected static int[] Numbers { get; } = MakeNumbers();

    protected static string[] Names { get; } = MakeNames();

    /// <summary>Equal to <see cref="Names"/> but other objects, as strings parsed from a request are.</summary>
    protected static string[] NameCopies { get; } = MakeNames();

    [GlobalSetup]
    public void Prepare()
    {
        // Each benchmark has Rote's tables to itself.
        Memo.ClearAll();
        for (int index = 0; index < KeyCount; index++)
        {
            Store(index);
        }

        s_computations = 0;
        Lull.Await();
    }

    // BenchmarkDotNet swallows an exception thrown here, so the verdict is kept for later.
    [GlobalCleanup]
    public void CheckThatCallsHit() => SomeMissed |= s_computations > KeyCount;

    /// <summary>The body of every memoized function.</summary>
    protected static int Compute(int value)
    {
        s_computations++;
        return value;
    }

    /// <summary>Stores a key ahead of time, where it matters which object the cache holds.</summary>
    protected virtual void Store(int index)
    {
    }

    protected int Next() => _position++ & (KeyCount - 1);

    protected int NextNumber() => Numbers[Next()];

    protected (int, int) NextPair()
    {
        int number = NextNumber();
        return (number >> 10, number & 1023);
    }

    private static int[] MakeNumbers()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 2 * KeyCount).Select(_ => random.Next(1_000_000)).Distinct().Take(KeyCount)];
    }

    private static string[] MakeNames() => [.. Numbers.Select(number => $"customer:{number}")];
}
