namespace Rote;

/// <summary>A result on its way into an <see cref="IMemoStore"/>.</summary>
public sealed class StoreEntry
{
    /// <summary>The key to store it under.</summary>
    public required string Key { get; init; }

    /// <summary>The bytes to keep. They are never empty.</summary>
    public required ReadOnlyMemory<byte> Data { get; init; }

    /// <summary>The distinct tags whose invalidation drops it.</summary>
    public required IReadOnlyList<string> Tags { get; init; }

    /// <summary>The store's stamp from before the computation began.</summary>
    public required long Stamp { get; init; }

    /// <summary>How long it is worth keeping, or null for as long as there is room.</summary>
    public TimeSpan? Lifetime { get; init; }

    /// <summary>The owner of the lease that it was computed under, or null to write it whoever holds the lease.</summary>
    public Guid? LeaseOwner { get; init; }
}
