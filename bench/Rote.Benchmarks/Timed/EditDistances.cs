namespace Rote.Benchmarks.Timed;

/// <summary>A million cells by plain recursion, from an empty cache on default settings each time.</summary>
public partial class EditDistances
{
    private const string ByAttribute = "Edit distance, 1,000 by 1,000";
    private const string ByFunction = "Edit distance, as a function";
    private const string HandWritten = "hand-written Dictionary";
    private const int Length = 1000;

    private static readonly string Left = new Random(1).GetString("acgt", Length);
    private static readonly string Right = new Random(2).GetString("acgt", Length);

    [Benchmark, Subject(ByAttribute, MayAllocate = true)]
    public int WithAttribute() => new Memoized().Distance(Length, Length);

    [Benchmark, Subject(ByFunction, "Memo.Recursive", MayAllocate = true)]
    public int WithFunction() => Memo.Recursive<int, int, int>(static (distance, i, j) =>
        i == 0 || j == 0 ? i + j : Best(i, j, distance(i - 1, j), distance(i, j - 1), distance(i - 1, j - 1)))(Length, Length);

    [Benchmark, Rival(ByAttribute, HandWritten, AtMost = 3), Rival(ByFunction, HandWritten, AtMost = 3)]
    public int WithDictionary() => Distance([], Length, Length);

    private static int Best(int i, int j, int above, int before, int diagonal) =>
        Math.Min(Math.Min(above, before) + 1, diagonal + (Left[i - 1] == Right[j - 1] ? 0 : 1));

    private static int Distance(Dictionary<(int, int), int> memo, int i, int j)
    {
        if (!memo.TryGetValue((i, j), out int distance))
        {
            distance = i == 0 || j == 0 ? i + j : Best(i, j, Distance(memo, i - 1, j), Distance(memo, i, j - 1), Distance(memo, i - 1, j - 1));
            memo[(i, j)] = distance;
        }

        return distance;
    }

    private sealed partial class Memoized
    {
        [Memoize]
        public int Distance(int i, int j) =>
            i == 0 || j == 0 ? i + j : Best(i, j, Distance(i - 1, j), Distance(i, j - 1), Distance(i - 1, j - 1));
    }
}
