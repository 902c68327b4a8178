namespace Rote.Benchmarks.Timed;

/// <summary>Keys that share one bucket under .NET's default hashes, beside random keys of the same type.</summary>
public partial class CollidingHits : Hits
{
    private const string Halves = "Hit: longs with equal halves";
    private const string Powers = "Hit: multiples of 2^20";
    private const string Primes = "Hit: multiples of a Dictionary's size";
    private const string Colliding = "colliding keys";
    private const string Random = "random keys";
    private const double Slowdown = 3;

    private static readonly long[] RandomLongs = [.. Numbers.Select((number, index) => ((long)number << 32) | (uint)Numbers[^(index + 1)])];
    private static readonly long[] EqualHalves = [.. Numbers.Select(number => ((long)number << 32) | (uint)number)];

    // Multiples of 2^20 are multiples of the size of any smaller power-of-two table too.
    private static readonly int[] PowerMultiples = MultiplesOf(1 << 20);
    private static readonly int[] PrimeMultiples = MultiplesOf(new Dictionary<int, int>(KeyCount).Capacity);

    [Benchmark, Subject(Halves, Colliding)]
    public int LongsWithEqualHalves() => MemoizedLong(EqualHalves[Next()]);

    [Benchmark, Rival(Halves, Random, AtMost = Slowdown)]
    public int RandomLongKeys() => MemoizedLong(RandomLongs[Next()]);

    [Benchmark, Subject(Powers, Colliding)]
    public int MultiplesOfAPowerOfTwo() => MemoizedInt(PowerMultiples[Next()]);

    [Benchmark, Subject(Primes, Colliding)]
    public int MultiplesOfAPrime() => MemoizedInt(PrimeMultiples[Next()]);

    [Benchmark, Rival(Powers, Random, AtMost = Slowdown), Rival(Primes, Random, AtMost = Slowdown)]
    public int RandomIntKeys() => MemoizedInt(NextNumber());

    private static int[] MultiplesOf(int step) => [.. Enumerable.Range(0, KeyCount).Select(index => index * step)];

    [Memoize]
    private static int MemoizedLong(long n) => Compute((int)n);

    [Memoize]
    private static int MemoizedInt(int n) => Compute(n);
}
