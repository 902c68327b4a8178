using System.Diagnostics.CodeAnalysis;
using Rote.CompilerServices;
using Rote.Results;

namespace Rote.Caching;

/// <summary>What a <see cref="MemoEntry{T}"/> can do, without the type of its key.</summary>
internal interface IEntryAccess<T>
{
    bool TryGet([MaybeNullWhen(false)] out T value);

    ValueTask<(bool Found, T? Value)> TryGetAsync(CancellationToken token);

    void Set(T value);

    ValueTask SetAsync(T value, CancellationToken token);

    bool Remove();

    ValueTask<bool> RemoveAsync(CancellationToken token);
}

/// <summary>One key of a table that stores results of type <typeparamref name="T"/> as <typeparamref name="TStored"/>.</summary>
internal sealed class EntryAccess<TKey, TStored, T>(MemoTable<TKey, TStored> table, TKey key, string[]? tags) : IEntryAccess<T>
    where TKey : struct, IKey<TKey>
{
    private MemoTable<TKey, TStored> Table => (MemoTable<TKey, TStored>)table.InCurrentRealm();

    public bool TryGet([MaybeNullWhen(false)] out T value)
    {
        bool found = Table.TryPeek(key, out TStored? stored);
        value = found ? (T)(object)stored! : default;
        return found;
    }

    public async ValueTask<(bool Found, T? Value)> TryGetAsync(CancellationToken token)
    {
        (bool found, TStored? stored) = await Table.TryGetAsync(key, typeof(T), token).ConfigureAwait(false);
        return (found, found ? (T)(object)stored! : default);
    }

    public void Set(T value) => Table.Set(key, ToStored(value), tags, typeof(T));

    public ValueTask SetAsync(T value, CancellationToken token) => Table.SetAsync(key, ToStored(value), tags, typeof(T), token);

    public bool Remove() => Table.Remove(key);

    public ValueTask<bool> RemoveAsync(CancellationToken token) => Table.RemoveAsync(key, token);

    public override string ToString() => key.Pack(table.Function).Print(table.Function);

    private static TStored ToStored(T value) => (TStored)(object)ResultRules.Materialize(value)!;
}
