namespace Rote.StoreBench;

internal sealed record Product(int Id, string Name, decimal Price, string[] Categories);

/// <summary>The functions under measurement. Their bodies cost next to nothing, so what is timed is the store.</summary>
internal static partial class Catalog
{
    private static int _loads;

    public static int Loads => Volatile.Read(ref _loads);

    [Memoize(Persist = true, ExpireAfter = "1h")]
    public static Product Find(int id) => Load(id);

    [Memoize(Persist = true, ExpireAfter = "1h")]
    public static ValueTask<Product> FindAsync(int id) => new(Load(id));

    [Memoize(Persist = true, ExpireAfter = "1h", Tags = ["product:{id}"])]
    public static Product FindTagged(int id) => Load(id);

    [Memoize(Persist = true, ExpireAfter = "1h")]
    public static Task<int> Await([NotInKey] Task<int> result) => result;

    public static Product Load(int id)
    {
        Interlocked.Increment(ref _loads);
        return new(id, $"Product number {id}", 19.99m, ["garden", "tools", "sale"]);
    }

    public static string NewPrefix() => $"bench-{Guid.NewGuid():N}";

    public static double Percentile(this List<double> samples, double share) => samples.Order().ElementAt((int)Math.Ceiling(share * samples.Count) - 1);
}
