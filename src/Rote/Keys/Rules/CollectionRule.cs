using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

/// <summary>Any other collection: notes of all that <see cref="CollectionShape"/> lists, then its items.</summary>
internal sealed class CollectionRule<TItem>(CollectionShape shape) : KeyRule
{
    private readonly int _id = TypeIds.Of(shape.Type);
    private readonly ItemWriter<TItem> _items = new(shape);
    private readonly KeyRule? _ownFields = shape.IsCustom ? KeyRules.ForMembers(shape.Type) : null;

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value)
    {
        // The fields of one custom collection often lead to another and back, as with a parent and its children.
        bool byInstance = shape.IsUnfamiliar || (shape.IsCustom && builder.IsBesideItems && !shape.Type.IsValueType);
        if (byInstance)
        {
            ReferenceRule.WriteNote(builder, value);
        }

        if (_ownFields is not null && !(byInstance && builder.IsBesideItems))
        {
            WriteOwnFields(builder, value);
        }

        foreach (Func<object, object?> comparer in shape.Comparers)
        {
            builder.StartNote();
            ComparerRule.Write(builder, comparer(value));
        }

        if (shape.Inner is not null)
        {
            return OpenInner(builder, shape.Inner(value)!);
        }

        WriteItems(builder, value);
        return default;
    }

    private void WriteOwnFields(KeyBuilder builder, object value)
    {
        bool wasBesideItems = builder.IsBesideItems;
        builder.IsBesideItems = true;
        builder.StartNote();
        builder.Append(_ownFields!.OpenObject(builder, value));
        builder.IsBesideItems = wasBesideItems;
    }

    private ReadOnlySpan<byte> OpenInner(KeyBuilder builder, object inner)
    {
        // A wrapper adds no level of nesting, but a chain of them must end.
        TypeShape innerShape = TypeShape.Of(inner);
        int levels = innerShape.Collection?.Inner is null ? 0 : 1;
        builder.StartNote();
        builder.Start(Form.Type, _id);
        builder.Descend(levels);
        ReadOnlySpan<byte> rest = builder.Open(inner);
        builder.Ascend(levels);
        return rest;
    }

    private void WriteItems(KeyBuilder builder, object value)
    {
        if (shape.CopiesOut && typeof(TItem) == shape.ItemType && value is ICollection<TItem> { Count: <= KeyLimits.MaxElements and int count } collection)
        {
            using var copy = new Rented<TItem>(count);
            collection.CopyTo(copy.Array, 0);
            builder.Append(_items.Open(builder, copy.Span));
        }
        else if (shape.Items(value) is { } items)
        {
            _items.Write(builder, items);
        }
        else
        {
            _items.OpenAbsent(builder);
        }
    }
}
