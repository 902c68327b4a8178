namespace Rote.Benchmarks.Timed;

/// <summary>The other ways to memoize, beside the attribute on a static method.</summary>
public partial class FormHits : Hits
{
    private const string Static = "[Memoize], static";
    private const string OfInt = "Hit: int, as a function";
    private const string OfPair = "Hit: (int, int), as a function";
    private const string Block = "Hit: int, as a block";
    private const string Instance = "Hit: int, per instance";
    private const double FunctionTarget = 1.3;

    private static readonly Func<int, int> IntFunction = Memo.Of((int n) => Compute(n));
    private static readonly Func<int, int, int> PairFunction = Memo.Of((int x, int y) => Compute(x + y));
    private static readonly MemoCache<int, int> Blocks = new(new MemoOptions());

    private readonly Owner _owner = new();

    [Benchmark, Rival(OfInt, Static, AtMost = FunctionTarget), Rival(Block, Static), Rival(Instance, Static)]
    public int IntByAttribute() => MemoizedInt(NextNumber());

    [Benchmark, Subject(OfInt, "Memo.Of")]
    public int IntByFunction() => IntFunction(NextNumber());

    [Benchmark, Subject(Block, "MemoCache.GetOrAdd")]
    public int IntByBlock() => Blocks.GetOrAdd(NextNumber(), static n => Compute(n));

    [Benchmark, Subject(Instance, "[Memoize], instance")]
    public int IntByInstance() => _owner.Method(NextNumber());

    [Benchmark, Rival(OfPair, Static, AtMost = FunctionTarget)]
    public int PairByAttribute()
    {
        (int x, int y) = NextPair();
        return MemoizedPair(x, y);
    }

    [Benchmark, Subject(OfPair, "Memo.Of")]
    public int PairByFunction()
    {
        (int x, int y) = NextPair();
        return PairFunction(x, y);
    }

    [Benchmark, Subject("Hit: a property, per instance", "[Memoize], instance")]
    public int ByProperty() => _owner.Property;

    [Memoize]
    private static int MemoizedInt(int n) => Compute(n);

    [Memoize]
    private static int MemoizedPair(int x, int y) => Compute(x + y);

    private sealed partial class Owner
    {
        [Memoize]
        public int Property => Compute(1);

        [Memoize]
        public int Method(int n) => Compute(n);
    }
}
