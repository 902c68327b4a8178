namespace Rote.Stores.Worker;

internal static partial class Work
{
    public static bool Hangs { get; set; }

    [Memoize(Persist = true)]
    public static long Square(int n) => Compute(n);

    [Memoize(Persist = true)]
    public static async Task<long> SquareAsync(int n)
    {
        await Task.Yield();
        return Compute(n);
    }

    [Memoize(Persist = true)]
    public static int Total(Dictionary<string, double> weights, HashSet<string> names, DateTime day)
    {
        Console.WriteLine("computed total");
        return weights.Count + names.Count + day.Day;
    }

    private static long Compute(int n)
    {
        Console.WriteLine($"computed {n}");

        // Long enough for other processes to ask for the same key meanwhile.
        Thread.Sleep(Hangs ? TimeSpan.FromMinutes(5) : TimeSpan.FromMilliseconds(2));
        return (long)n * n;
    }
}
