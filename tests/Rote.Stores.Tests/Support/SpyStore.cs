using System.Collections.Concurrent;

namespace Rote.Stores.Tests;

/// <summary>Passes everything on to a store, unless a test makes it fail, wait or tell another time.</summary>
internal sealed class SpyStore(IMemoStore inner) : IMemoStore
{
    public ConcurrentQueue<string> Calls { get; } = new();

    /// <summary>Runs before each operation, with its name.</summary>
    public Func<string, Task> Before { get; set; }

    /// <summary>Runs when a read has its answer.</summary>
    public Func<Task> AfterRead { get; set; }

    public DateTimeOffset? FixedTime { get; set; }

    public DateTimeOffset UtcNow => FixedTime ?? inner.UtcNow;

    public async ValueTask<ReadOnlyMemory<byte>> ReadAsync(string key, IReadOnlyList<string> likelyTags, CancellationToken cancellationToken)
    {
        await Note("read");
        var data = await inner.ReadAsync(key, likelyTags, cancellationToken);
        await (AfterRead?.Invoke() ?? Task.CompletedTask);
        return data;
    }

    public async ValueTask<long> GetStampAsync(CancellationToken cancellationToken)
    {
        await Note("stamp");
        return await inner.GetStampAsync(cancellationToken);
    }

    public async ValueTask<bool> WriteAsync(StoreEntry entry, CancellationToken cancellationToken)
    {
        await Note("write");
        return await inner.WriteAsync(entry, cancellationToken);
    }

    public async ValueTask<long> InvalidateAsync(IReadOnlyList<string> tags, CancellationToken cancellationToken)
    {
        await Note("invalidate");
        return await inner.InvalidateAsync(tags, cancellationToken);
    }

    public async ValueTask<bool> TryLeaseAsync(string key, Guid owner, TimeSpan duration, CancellationToken cancellationToken)
    {
        var isTaken = await inner.TryLeaseAsync(key, owner, duration, cancellationToken);
        await Note(isTaken ? "lease" : "lease refused");
        return isTaken;
    }

    public ValueTask ReleaseAsync(string key, Guid owner, CancellationToken cancellationToken) => inner.ReleaseAsync(key, owner, cancellationToken);

    public IDisposable Subscribe(Action<IReadOnlyList<string>> onInvalidated) => inner.Subscribe(onInvalidated);

    private Task Note(string operation)
    {
        Calls.Enqueue(operation);
        return Before?.Invoke(operation) ?? Task.CompletedTask;
    }
}
