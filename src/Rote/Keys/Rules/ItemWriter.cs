using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

/// <summary>Writes the items of one collection type.</summary>
/// <typeparam name="TItem">The type of the items, or <see cref="object"/> where they come boxed.</typeparam>
internal sealed class ItemWriter<TItem>(Type collectionType, Type itemType, bool isUnordered = false, bool holdsPairs = false)
{
    private readonly int _id = TypeIds.Of(collectionType);
    private readonly int _itemId = TypeIds.Of(itemType);
    private readonly int _flatSize = !isUnordered && Scalars.IsPlainBits(itemType) ? itemType.Size() : 0;

    // A dictionary and its pairs are one level of nesting, which the pairs count.
    private readonly int _levels = holdsPairs ? 0 : 1;

    internal ItemWriter(CollectionShape shape)
        : this(shape.Type, shape.ItemType, shape.IsUnordered, shape.HoldsPairs)
    {
    }

    internal ReadOnlySpan<byte> OpenAbsent(KeyBuilder builder)
    {
        builder.Start(Form.Absent, _id);
        return default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<byte> Open(KeyBuilder builder, ReadOnlySpan<TItem> items)
    {
        if (Scalars.IsBits<TItem>() && !isUnordered)
        {
            return builder.OpenFlat(_id, _itemId, items.Length, Unsafe.SizeOf<TItem>(), ref Unsafe.As<TItem, byte>(ref MemoryMarshal.GetReference(items)));
        }

        Write(builder, items);
        return default;
    }

    /// <summary>Writes a collection whose size is known only once it has been enumerated.</summary>
    internal void Write(KeyBuilder builder, IEnumerable items)
    {
        int start = builder.Length;
        int count = 0;
        builder.Descend(_levels);
        builder.Start(_flatSize != 0 ? Form.Flat : isUnordered ? Form.Unordered : Form.Items, _id, count);
        if (_flatSize != 0)
        {
            builder.Append(_itemId);
        }

        using var unordered = new UnorderedItems(builder, 0);
        foreach (TItem item in items.Cast<TItem>())
        {
            builder.CountElements(1);
            count++;
            WriteItem(builder, item);
            if (isUnordered)
            {
                unordered.EndItem();
            }
        }

        unordered.Sort();
        builder.SetCount(start, count);
        builder.Ascend(_levels);
    }

    private void Write(KeyBuilder builder, ReadOnlySpan<TItem> items)
    {
        builder.CountElements(items.Length);
        builder.Descend(_levels);
        builder.Start(isUnordered ? Form.Unordered : Form.Items, _id, items.Length);
        if (isUnordered)
        {
            WriteUnordered(builder, items);
        }
        else
        {
            foreach (TItem item in items)
            {
                WriteItem(builder, item);
            }
        }

        builder.Ascend(_levels);
    }

    private void WriteUnordered(KeyBuilder builder, ReadOnlySpan<TItem> items)
    {
        using var unordered = new UnorderedItems(builder, items.Length);
        foreach (TItem item in items)
        {
            WriteItem(builder, item);
            unordered.EndItem();
        }

        unordered.Sort();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteItem(KeyBuilder builder, TItem item)
    {
        if (_flatSize != 0)
        {
            builder.Append(typeof(TItem).IsValueType
                ? MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<TItem, byte>(ref item), _flatSize)
                : ObjectMemory.Bytes(item!, _flatSize));
        }
        else if (typeof(TItem).IsValueType)
        {
            builder.Write(item);
        }
        else
        {
            builder.Write(item, itemType);
        }
    }
}

/// <summary>The writer for spans of <typeparamref name="TItem"/>.</summary>
internal static class SpanItems<TItem>
{
    internal static readonly ItemWriter<TItem> Writer = new(typeof(ReadOnlySpan<>), typeof(TItem));
}
