using System.Diagnostics.CodeAnalysis;
using Rote.Caching;

namespace Rote;

/// <summary>The place of one call in a cache, whether or not it holds a result. Reading it counts no hit or miss.</summary>
/// <typeparam name="T">The result, without its task.</typeparam>
public readonly struct MemoEntry<T>
{
    private readonly IEntryAccess<T>? _access;

    internal MemoEntry(IEntryAccess<T> access) => _access = access;

    /// <summary>Whether there is an unexpired result, in memory or else in the store.</summary>
    public bool Exists => Access.TryGet(out _);

    private IEntryAccess<T> Access => _access ?? throw new InvalidOperationException("This MemoEntry belongs to no cache. Get one from a handle's For method.");

    /// <summary>Reads the result from memory or else from the store, without running the body.</summary>
    public bool TryGet([MaybeNullWhen(false)] out T value) => Access.TryGet(out value);

    /// <inheritdoc cref="TryGet"/>
    public ValueTask<(bool Found, T? Value)> TryGetAsync(CancellationToken ct = default) => Access.TryGetAsync(ct);

    /// <summary>Stores a result in place of the current one. A computation that is running will not be stored.</summary>
    public void Set(T value) => Access.Set(value);

    /// <inheritdoc cref="Set"/>
    public ValueTask SetAsync(T value, CancellationToken ct = default) => Access.SetAsync(value, ct);

    /// <summary>Drops the result, and returns whether there was one. A computation that is running will not be stored.</summary>
    public bool Remove() => Access.Remove();

    /// <inheritdoc cref="Remove"/>
    public ValueTask<bool> RemoveAsync(CancellationToken ct = default) => Access.RemoveAsync(ct);

    /// <summary>Prints the call, such as <c>Fib(n: 10)</c>.</summary>
    public override string ToString() => _access?.ToString() ?? "";
}
