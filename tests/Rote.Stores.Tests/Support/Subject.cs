namespace Rote.Stores.Tests;

/// <summary>A persisted function whose result is the number of times that its body has run, on any node.</summary>
internal sealed class Subject
{
    private int _runs;

    public Subject(MemoOptions options = null, Action<string> body = null)
    {
        Body = body;
        Cache = new((options ?? new()) with { Name = options?.Name ?? "subject", Version = options?.Version ?? "1", Persist = true });
    }

    public MemoCache<string, int> Cache { get; }

    public Action<string> Body { get; set; }

    public int Runs => Volatile.Read(ref _runs);

    public int Call(string key = "key") => Cache.GetOrAdd(key, Compute);

    public int On(Node node, string key = "key") => node.Run(() => Call(key));

    public Task<int> OnAsync(Node node, string key = "key", Task gate = null, CancellationToken token = default) => node.Run(async () =>
        await Cache.GetOrAddAsync(
            key,
            async (key, token) =>
            {
                var run = Compute(key);
                await (gate ?? Task.CompletedTask).WaitAsync(token);
                return run;
            },
            token));

    public MemoStats Stats(Node node) => node.Run(() => Cache.Stats);

    private int Compute(string key)
    {
        var run = Interlocked.Increment(ref _runs);
        Body?.Invoke(key);
        return run;
    }
}
