namespace Rote.CompilerServices;

// What a handle does to an entry, in memory and in the store. The result's type is passed because a generic method's
// results share a table as objects.
public sealed partial class MemoTable<TKey, TValue>
{
    internal ValueTask<(bool Found, TValue? Value)> TryGetAsync(TKey key, Type resultType, CancellationToken token) =>
        token.IsCancellationRequested ? ValueTask.FromCanceled<(bool, TValue?)>(token) : new((TryPeek(key, out TValue? value), value));

    internal void Set(TKey key, TValue value, string[]? tags, Type resultType) => SetInMemory(key, value, tags);

    internal ValueTask SetAsync(TKey key, TValue value, string[]? tags, Type resultType, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        SetInMemory(key, value, tags);
        return ValueTask.CompletedTask;
    }

    internal bool Remove(TKey key) => RemoveFromMemory(key);

    internal ValueTask<bool> RemoveAsync(TKey key, CancellationToken token) =>
        token.IsCancellationRequested ? ValueTask.FromCanceled<bool>(token) : new(RemoveFromMemory(key));
}
