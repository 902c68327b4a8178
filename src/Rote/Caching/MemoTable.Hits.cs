using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Rote.Caching;

namespace Rote.CompilerServices;

/// <summary>The cache of one function. For generated code.</summary>
/// <remarks>
/// A call first tries <see cref="TryGet"/>, which takes no lock and serves only hits that need nothing else. Everything
/// else goes through <see cref="Call"/> or <see cref="CallAsync"/>, which take a turn under the lock: hit, lead a flight,
/// or wait for one. A flight's result is stored only if the flight is still attached when it lands.
/// </remarks>
/// <typeparam name="TKey">The key, a struct so that the code is specialised for it.</typeparam>
/// <typeparam name="TValue">The result, without its task.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class MemoTable<TKey, TValue> : MemoTable
    where TKey : struct, IKey<TKey>
{
    private EntrySet<TKey, TValue> _entries;
    private FlightSet<TKey, TValue> _flights;

    internal MemoTable(MemoFunction function, MemoCache handle, Realm realm)
        : base(function, handle, realm)
    {
        _entries = new(this);
        Publish(_entries.Slots.View);
    }

    private SlotView<TKey, TValue> Slots
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.As<SlotView<TKey, TValue>>(View!);
    }

    /// <summary>Serves a plain hit. If it returns false, the call goes on to <see cref="Call"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet<TProbe>(scoped ref TProbe key, out TValue value)
        where TProbe : IKeyProbe<TKey>, allows ref struct => TryHit(ref key, out value!, out _);

    /// <summary>Serves a plain hit as a completed task. If it returns false, the call goes on to <see cref="CallAsync"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGetTask<TProbe>(scoped ref TProbe key, out Task<TValue> task)
        where TProbe : IKeyProbe<TKey>, allows ref struct
    {
        if (TryHit(ref key, out TValue? value, out EntryDetails? details))
        {
            task = Unsafe.As<Task<TValue>?>(details?.Task) ?? Task.FromResult(value);
            return true;
        }

        task = null!;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryHit<TProbe>(scoped ref TProbe key, [MaybeNullWhen(false)] out TValue value, out EntryDetails? details)
        where TProbe : IKeyProbe<TKey>, allows ref struct
    {
        MemoTable<TKey, TValue>? table = this;
        if (!Watchers.Any || (table = FindUnobservedTable()) is not null)
        {
            SlotView<TKey, TValue> slots = table.Slots;
            if (slots.TryRead(ref key, out int index, out value, out details) && (details is null || details.AllowsQuickHit()))
            {
                slots.Touch(index);
                table.CountHit();
                return true;
            }
        }

        value = default;
        details = null;
        return false;
    }

    internal override MemoTable CreateTwin(Realm realm) => new MemoTable<TKey, TValue>(Function, Handle, realm);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private MemoTable<TKey, TValue> Here() => Unsafe.As<MemoTable<TKey, TValue>>(InCurrentRealm());

    [MethodImpl(MethodImplOptions.NoInlining)]
    private MemoTable<TKey, TValue>? FindUnobservedTable()
    {
        Realm realm = Realm.Current;
        return Watchers.ObserveHits(realm) ? null : Unsafe.As<MemoTable<TKey, TValue>>(realm.TwinOf(this));
    }
}
