using Rote.Caching;
using Rote.Stores;

namespace Rote.CompilerServices;

// What a handle does to an entry, in memory and in the store. The codec is passed because a generic method's results
// share a table as objects. A change that has begun goes on to the store even if its caller stops waiting.
public sealed partial class MemoTable<TKey, TValue>
{
    internal async ValueTask<(bool Found, TValue? Value)> Peek(TKey key, ResultCodec<TValue> codec, bool async, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        if (TryPeek(key, out TValue? value))
        {
            return (true, value);
        }

        return Rules is { Persists: true } rules && await SlotOf(key, rules, codec, []).Read(async, token).ConfigureAwait(false) is { ExpiresIn: > 0 } found
            ? (true, found.Value)
            : default;
    }

    internal async ValueTask Set(TKey key, TValue value, string[]? tags, ResultCodec<TValue> codec, bool async)
    {
        CacheRules rules = Rules;
        if (!rules.Persists)
        {
            SetInMemory(key, value, tags);
            await InvalidateInStore(key, rules, async).ConfigureAwait(false);
            return;
        }

        value = Guard(value, rules);
        StoreSlot<TValue> slot = SlotOf(key, rules, codec, tags ?? []);
        Envelope? envelope = rules.MaxSize == 0 ? null : slot.Seal(value, [], rules.ExpireAfter, notes: null);
        long? stamp = await Realm.Store.Invalidate(slot.Label, this, async).ConfigureAwait(false);
        SetInMemory(key, value, slot.KnownTags);
        if (stamp is not null && envelope is not null && await slot.Write(envelope, stamp.Value, leaseOwner: null, async).ConfigureAwait(false) == false)
        {
            // A later change overtook this one.
            RemoveFromMemory(key);
        }
    }

    internal async ValueTask<bool> Remove(TKey key, ResultCodec<TValue> codec, bool async)
    {
        CacheRules rules = Rules;
        bool existed = RemoveFromMemory(key);
        try
        {
            return existed || (rules.Persists && (await Peek(key, codec, async, default).ConfigureAwait(false)).Found);
        }
        finally
        {
            await InvalidateInStore(key, rules, async).ConfigureAwait(false);
        }
    }

    internal override async ValueTask Clear(bool async)
    {
        CacheRules rules = Rules;
        ClearMemory();
        if (rules.Persists || StoreSetup.HasStoredDependents)
        {
            await Realm.Store.Invalidate(NamesUnder(rules).CacheLabel, this, async).ConfigureAwait(false);
        }
    }

    private async ValueTask InvalidateInStore(TKey key, CacheRules rules, bool async)
    {
        if (rules.Persists || StoreSetup.HasStoredDependents)
        {
            await Realm.Store.Invalidate(NameOf(key, rules).Label, this, async).ConfigureAwait(false);
        }
    }

    private StoreNames NamesUnder(CacheRules rules) =>
        rules.StoreNames ?? Interlocked.CompareExchange(ref rules.StoreNames, new StoreNames(Function, rules, typeof(TValue)), null) ?? rules.StoreNames;

    private CallName NameOf(TKey key, CacheRules rules) =>
        NamesUnder(rules).TryName(key.Pack(Function), out CallName call, out _) ? call : NamesUnder(rules).UnnamedCall;

    private StoreSlot<TValue> SlotOf(TKey key, CacheRules rules, ResultCodec<TValue> codec, string[] tags)
    {
        StoreLink link = Realm.Store.LinkFor(rules.Settings) ?? throw new InvalidOperationException(
            $"{Function.Name} sets Persist, but there is no store. Add the Rote.Sqlite package, which needs no set-up, " +
            "or add Rote.Redis and call Memo.Configure(s => s.Store = new RedisStore(...)).");
        codec.RequireSupport(rules.Settings.Serializer, Function.Name);
        StoreNames names = NamesUnder(rules);
        return names.TryName(key.Pack(Function), out CallName call, out string? whyNot)
            ? new(this, rules, link, names, call, codec, tags)
            : throw new NotSupportedException(
                $"{Function.Name} sets Persist, but {whyNot}, so no other process could find the result. Key on plain data instead, with [KeyBy], Key or KeyFrom.");
    }
}
