using Rote.Stores;

namespace Rote.Caching;

/// <summary>A call that was not a plain hit, with all that is needed to run its body.</summary>
/// <typeparam name="TKey">The key.</typeparam>
/// <typeparam name="TArgs">The arguments, as a tuple.</typeparam>
/// <typeparam name="TReturn">What the body returns: the result, or its task.</typeparam>
internal readonly record struct Request<TKey, TArgs, TReturn>(
    TKey Key,
    TArgs Args,
    Func<TArgs, CancellationToken, TReturn> Body,
    Func<TArgs, string[]>? Tags,
    CancellationToken Token);

/// <summary>The arguments of a generic method whose results share a table as objects.</summary>
internal interface IErasedCall
{
    object? Arguments { get; }

    ResultCodec<object?> Codec { get; }
}

internal enum Role : byte
{
    Hit,
    Lead,
    Wait,
    Cancelled,
}

/// <summary>What a call is to do next.</summary>
internal struct Turn<TKey, TValue>
{
    public Role Role;
    public CacheRules Rules;

    /// <summary>The flight to lead or wait for; on a hit, a refresh to start.</summary>
    public Flight<TKey, TValue>? Flight;

    /// <summary>The calling body, if it tracks its dependencies.</summary>
    public Flight? Dependent;
    public Outcome<TValue> Hit;
    public Task<Outcome<TValue>>? Finished;
    public WaitGraph.Wait? Wait;
    public long JoinStamp;

    /// <summary>Whether the awaited result had been invalidated before this call began to wait, which only its end could tell.</summary>
    public readonly bool WaitedInVain => Role == Role.Wait && Flight!.Node is { IsDropped: true } node && node.DroppedAt <= JoinStamp;
}
