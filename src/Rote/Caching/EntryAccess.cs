using System.Diagnostics.CodeAnalysis;
using Rote.CompilerServices;
using Rote.Results;
using Rote.Stores;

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
    private static ResultCodec<TStored> Codec => ResultCodec<TStored, T>.Instance;

    private MemoTable<TKey, TStored> Table => (MemoTable<TKey, TStored>)table.InCurrentRealm();

    public bool TryGet([MaybeNullWhen(false)] out T value)
    {
        (bool found, TStored? stored) = Table.Peek(key, Codec, async: false, default).Completed();
        value = found ? (T)(object)stored! : default;
        return found;
    }

    public async ValueTask<(bool Found, T? Value)> TryGetAsync(CancellationToken token)
    {
        (bool found, TStored? stored) = await Table.Peek(key, Codec, async: true, token).ConfigureAwait(false);
        return (found, found ? (T)(object)stored! : default);
    }

    public void Set(T value) => Table.Set(key, ToStored(value), tags, Codec, async: false).Completed();

    public async ValueTask SetAsync(T value, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        await Table.Set(key, ToStored(value), tags, Codec, async: true).AsTask().WaitAsync(token).ConfigureAwait(false);
    }

    public bool Remove() => Table.Remove(key, Codec, async: false).Completed();

    public async ValueTask<bool> RemoveAsync(CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        return await Table.Remove(key, Codec, async: true).AsTask().WaitAsync(token).ConfigureAwait(false);
    }

    public override string ToString() => key.Pack(table.Function).Print(table.Function);

    private TStored ToStored(T value) => (TStored)(object)ResultRules.Materialize(value, table.Function)!;
}
