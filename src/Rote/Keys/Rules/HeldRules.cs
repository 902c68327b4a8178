using System.Collections;
using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

internal sealed class OwnEqualityRule<T>(Type type) : KeyRule<T>
{
    private readonly int _id = TypeIds.Of(type);

    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, T value)
    {
        builder.Hold(_id, value, EqualityComparer<T>.Default, HeldBy.OwnEquality);
        return default;
    }
}

internal sealed class ReferenceRule(Type type) : KeyRule
{
    private readonly int _id = TypeIds.Of(type);

    /// <summary>Ties the next value to one instance.</summary>
    internal static void WriteNote(KeyBuilder builder, object instance)
    {
        builder.StartNote();
        builder.Hold(TypeIds.Of(instance.GetType()), instance, ReferenceEqualityComparer.Instance, HeldBy.Reference);
    }

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value)
    {
        builder.Hold(_id, value, ReferenceEqualityComparer.Instance, HeldBy.Reference);
        return default;
    }
}

/// <summary>
/// A lazy sequence that could not be swapped for a list. The body would enumerate it again, and might see
/// other items than the key did, so the call misses.
/// </summary>
internal sealed class LazyRule : KeyRule
{
    internal static readonly LazyRule Instance = new();

    private readonly ItemWriter<object> _items = new(typeof(IEnumerable), typeof(object));

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value)
    {
        if (builder.EnumeratesLazies)
        {
            _items.Write(builder, (IEnumerable)value);
        }
        else
        {
            builder.WriteUnmatchable(typeof(IEnumerable));
        }

        return default;
    }
}
