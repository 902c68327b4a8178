namespace Rote.Caching;

/// <summary>The target of a delegate that Rote made, through which <see cref="Memo.CacheOf(Delegate)"/> finds its handle.</summary>
internal interface IMemoizedFunction
{
    MemoCache Cache { get; }
}
