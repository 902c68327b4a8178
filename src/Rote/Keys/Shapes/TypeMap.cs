using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Rote.Keys.Shapes;

/// <summary>Something worked out once for a type.</summary>
internal abstract class TypeFacts(Type type)
{
    internal Type Type { get; } = type;
}

/// <summary>
/// Remembers facts by type without keeping an unloadable assembly alive.
/// A weak table holds the truth. In front of it, a racy array answers in a couple of nanoseconds:
/// each slot is one reference, and a reader checks that it is for the type that it asked about.
/// </summary>
internal sealed class TypeMap<TFacts>
    where TFacts : TypeFacts
{
    private const int RecentSlots = 512;

    private readonly TFacts?[] _recent = new TFacts?[RecentSlots];
    private readonly ConditionalWeakTable<Type, object> _all = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryGet(Type type, [NotNullWhen(true)] out TFacts? facts)
    {
        facts = _recent[SlotOf(type)];
        return (facts is not null && ReferenceEquals(facts.Type, type)) || (facts = Find(type)) is not null;
    }

    /// <summary>Returns the facts that were added first, so that racing threads agree.</summary>
    internal TFacts Add(TFacts facts) => (TFacts)_all.GetOrAdd(facts.Type, facts);

    private static int SlotOf(Type type) => RuntimeHelpers.GetHashCode(type) & (RecentSlots - 1);

    private TFacts? Find(Type type)
    {
        TFacts? facts = _all.TryGetValue(type, out object? found) ? (TFacts)found : null;
        if (facts is not null && !type.IsCollectible)
        {
            _recent[SlotOf(type)] = facts;
        }

        return facts;
    }
}
