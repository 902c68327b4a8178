namespace Rote.Benchmarks.Timed;

/// <summary>Invalidates a tag that one entry carries and stores that entry again, among few and among many other tagged entries.</summary>
public partial class Invalidations
{
    private const string Work = "Invalidate a tag and recompute";
    private const int Few = 1000;

    private static readonly string[] Tags = [.. Enumerable.Range(0, Few).Select(id => $"item:{id}")];

    private int _id;

    [GlobalSetup(Target = nameof(AmongMany))]
    public void StoreMany() => Store(1_000_000);

    [GlobalSetup(Target = nameof(AmongFew))]
    public void StoreFew() => Store(Few);

    [GlobalCleanup]
    public void Release() => Memo.ClearAll();

    [Benchmark, Subject(Work, "1,000,000 entries", MayAllocate = true)]
    public int AmongMany() => InvalidateAndRecompute();

    [Benchmark, Rival(Work, "1,000 entries", AtMost = 2)]
    public int AmongFew() => InvalidateAndRecompute();

    private static void Store(int count)
    {
        for (int id = 0; id < count; id++)
        {
            Item(id);
        }
    }

    [Memoize(MaxSize = Memo.Unbounded, Tags = ["item:{id}"])]
    private static int Item(int id) => id;

    private int InvalidateAndRecompute()
    {
        _id = (_id + 1) % Few;
        Memo.Invalidate(Tags[_id]);
        return Item(_id);
    }
}
