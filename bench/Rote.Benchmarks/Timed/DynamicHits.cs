namespace Rote.Benchmarks.Timed;

/// <summary>Binding three arguments at run time and hitting, beside calling the function by reflection with no cache.</summary>
public class DynamicHits : Hits
{
    private const string Positional = "Hit: bound at run time, by position";
    private const string Named = "Hit: bound at run time, by name";
    private const string Reflection = "Delegate.DynamicInvoke";

    private static readonly Delegate Bare = (int id, string name, int page) => id + name.Length + page;
    private static readonly dynamic Memoized = Memo.Dynamic((int id, string name, int page) => Compute(id + name.Length + page));

    [Benchmark, Subject(Positional, "Memo.Dynamic", MayAllocate = true)]
    public object ByPosition() => Memoized(NextNumber(), "name", 2);

    [Benchmark, Subject(Named, "Memo.Dynamic", MayAllocate = true)]
    public object ByName() => Memoized(NextNumber(), page: 2, name: "name");

    [Benchmark, Rival(Positional, Reflection, AtMost = 3), Rival(Named, Reflection, AtMost = 3)]
    public object? ByReflection() => Bare.DynamicInvoke(NextNumber(), "name", 2);
}
