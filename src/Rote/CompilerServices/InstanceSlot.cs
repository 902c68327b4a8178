using System.ComponentModel;
using System.Runtime.CompilerServices;
using Rote.Caching;

namespace Rote.CompilerServices;

/// <summary>
/// The field that holds an instance's cache for one member. For generated code.
/// All slots are equal, so that a record's equality does not notice it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct InstanceSlot : IEquatable<InstanceSlot>
{
    private InstanceLink? _link;

    /// <summary>Always true.</summary>
    public static bool operator ==(InstanceSlot left, InstanceSlot right) => left.Equals(right);

    /// <summary>Always false.</summary>
    public static bool operator !=(InstanceSlot left, InstanceSlot right) => !left.Equals(right);

    /// <summary>Returns the instance's handle, made on first use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public THandle Get<THandle>(object owner, Func<THandle> create)
        where THandle : GeneratedCache =>
        _link is { State: THandle handle } link && link.Owner == owner ? handle : (THandle)Link(owner, create);

    /// <summary>Calls a synchronous member that has no parameters, and keeps its result without a table where it can.</summary>
    public T Value<TOwner, T>(TOwner owner, MemoFunction function, Func<GeneratedCache> create, Func<ValueTuple<TOwner>, CancellationToken, T> body)
        where TOwner : class
    {
        InstanceLink? link = Volatile.Read(ref _link);
        if (!Watchers.Any || (Realm.Current == Realm.Process && !Watchers.ObserveHits(Realm.Process)))
        {
            if (link?.Owner != owner)
            {
                return CallFirst(link, owner, function, create, body);
            }

            if (link is CompactLink<T> compact && compact.TryHit(function.CompactResults, out T? result))
            {
                return result;
            }
        }

        return CallThroughTable(owner, create, body);
    }

    /// <inheritdoc/>
    public readonly bool Equals(InstanceSlot other) => true;

    /// <inheritdoc/>
    public override readonly bool Equals(object? obj) => obj is InstanceSlot;

    /// <inheritdoc/>
    public override readonly int GetHashCode() => 0;

    private GeneratedCache Link(object owner, Func<GeneratedCache> create)
    {
        InstanceLink? link;
        while ((link = Volatile.Read(ref _link))?.Owner != owner)
        {
            Interlocked.CompareExchange(ref _link, new InstanceLink(owner, create()), link);
        }

        return link.GetHandle(create);
    }

    private T CallFirst<TOwner, T>(InstanceLink? inherited, TOwner owner, MemoFunction function, Func<GeneratedCache> create, Func<ValueTuple<TOwner>, CancellationToken, T> body)
        where TOwner : class
    {
        // Reading the rules registers the stand-in, so that clearing reaches this instance through the epoch.
        _ = function.CompactResults.Rules;
        GeneratedCache handle = create();
        var link = new CompactLink<T>(owner, handle, function.CompactResults.Epoch);
        if (Interlocked.CompareExchange(ref _link, link, inherited) != inherited)
        {
            return CallThroughTable(owner, create, body);
        }

        var table = (MemoTable<NoKey, T>)handle.FirstTable;
        T result = table.Call(default, new ValueTuple<TOwner>(owner), body);
        link.EndTrial(table);
        return result;
    }

    private T CallThroughTable<TOwner, T>(TOwner owner, Func<GeneratedCache> create, Func<ValueTuple<TOwner>, CancellationToken, T> body)
        where TOwner : class
    {
        var table = (MemoTable<NoKey, T>)Get(owner, create).FirstTable;
        NoKey key = default;
        return table.TryGet(ref key, out T hit) ? hit : table.Call(key, new ValueTuple<TOwner>(owner), body);
    }
}
