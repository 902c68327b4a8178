namespace Rote.Stores.Tests;

/// <summary>The least that a user must write for a store.</summary>
internal sealed class DictionaryStore : IMemoStore
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, long> _invalidatedAt = [];
    private long _stamp;

    public Dictionary<string, StoreEntry> Entries { get; } = [];

    public ValueTask<ReadOnlyMemory<byte>> ReadAsync(string key, IReadOnlyList<string> likelyTags, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            return new(Entries.TryGetValue(key, out var entry) && IsValid(entry) ? entry.Data : default);
        }
    }

    public ValueTask<long> GetStampAsync(CancellationToken cancellationToken) => new(Volatile.Read(ref _stamp));

    public ValueTask<bool> WriteAsync(StoreEntry entry, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            if (IsValid(entry))
            {
                Entries[entry.Key] = entry;
            }

            return new(IsValid(entry));
        }
    }

    public ValueTask<long> InvalidateAsync(IReadOnlyList<string> tags, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            foreach (var tag in tags)
            {
                _invalidatedAt[tag] = ++_stamp;
            }

            return new(_stamp);
        }
    }

    private bool IsValid(StoreEntry entry) => entry.Tags.All(tag => _invalidatedAt.GetValueOrDefault(tag) <= entry.Stamp);
}
