namespace Rote.Tests.Support;

public enum Way
{
    Attribute,
    MemoOf,
    MemoCache,
}

/// <summary>One function from int to string, memoized in one of the three ways, with a count of its runs.</summary>
internal sealed partial class Subject
{
    // Options reach the attribute as an override, which is how a test varies them.
    public const string Name = "subject";

    private readonly Func<int, CancellationToken, Task<string>> _body;
    private readonly Func<int, CancellationToken, string> _call;
    private readonly Func<int, CancellationToken, Task<string>> _callAsync;
    private readonly Func<int, MemoEntry<string>> _for;
    private int _runs;

    public Subject(Way way, bool isAsync, MemoOptions options, Func<int, CancellationToken, Task<string>> body)
    {
        _body = body;
        IsAsync = isAsync;
        options = options with { Name = Name };
        if (way == Way.Attribute)
        {
            (_call, _callAsync) = (Get, GetAsync);
            Cache = isAsync ? GetAsyncCache : GetCache;
            _for = key => isAsync ? GetAsyncCache.For(key) : GetCache.For(key);
        }
        else if (way == Way.MemoCache)
        {
            var cache = new MemoCache<int, string>(options);
            _call = (key, token) => cache.GetOrAdd(key, k => Run(k, token));
            _callAsync = async (key, token) => await cache.GetOrAddAsync(key, RunAsync, token);
            (Cache, _for) = (cache, key => cache.For(key));
        }
        else if (isAsync)
        {
            _callAsync = Memo.Of((int key, CancellationToken token) => RunAsync(key, token), options: options);
            Cache = Memo.CacheOf(_callAsync);
        }
        else
        {
            _call = Memo.Of((int key, CancellationToken token) => Run(key, token), options: options);
            Cache = Memo.CacheOf(_call);
        }
    }

    public MemoCache Cache { get; }

    public bool IsAsync { get; }

    public int Runs => Volatile.Read(ref _runs);

    public (long Hits, long Misses, long Count) Counts => (Cache.Stats.Hits, Cache.Stats.Misses, Cache.Stats.Count);

    public MemoEntry<string> For(int key) => _for(key);

    /// <summary>Calls on this thread.</summary>
    public Task<string> Call(int key, CancellationToken token = default)
    {
        try
        {
            return IsAsync ? _callAsync(key, token) : Task.FromResult(_call(key, token));
        }
        catch (Exception error) when (!IsAsync)
        {
            return Task.FromException<string>(error);
        }
    }

    /// <summary>Calls without blocking the test, and returns once the call runs the body or waits for it.</summary>
    public Task<string> Begin(int key, CancellationToken token = default)
    {
        long before = Runs + Cache.Stats.Hits;
        Task<string> call = IsAsync ? Call(key, token) : Soon.OnThread(() => Call(key, token)).Unwrap();
        Soon.Until(() => Runs + Cache.Stats.Hits > before);
        return call.WaitAsync(Soon.Limit, CancellationToken.None);
    }

    [Memoize(Name = Name)]
    private string Get(int key, CancellationToken token) => Run(key, token);

    [Memoize(Name = Name)]
    private Task<string> GetAsync(int key, CancellationToken token) => RunAsync(key, token);

    private string Run(int key, CancellationToken token) => RunAsync(key, token).GetAwaiter().GetResult();

    private Task<string> RunAsync(int key, CancellationToken token)
    {
        try
        {
            return _body(key, token);
        }
        finally
        {
            Interlocked.Increment(ref _runs);
        }
    }
}
