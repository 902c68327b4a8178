using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

/// <summary>A collection that can show its items as a span.</summary>
internal abstract class ContiguousRule<TCollection, TItem>(CollectionShape shape) : KeyRule<TCollection>
{
    private protected ItemWriter<TItem> Items { get; } = new(shape);
}

internal sealed class ListRule<T>(CollectionShape shape) : ContiguousRule<List<T>, T>(shape)
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, List<T> value) => Items.Open(builder, CollectionsMarshal.AsSpan(value));
}

internal sealed class ImmutableArrayRule<T>(CollectionShape shape) : ContiguousRule<ImmutableArray<T>, T>(shape)
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, ImmutableArray<T> value) =>
        value.IsDefault ? Items.OpenAbsent(builder) : Items.Open(builder, value.AsSpan());
}

internal sealed class ArraySegmentRule<T>(CollectionShape shape) : ContiguousRule<ArraySegment<T>, T>(shape)
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, ArraySegment<T> value) =>
        value.Array is null ? Items.OpenAbsent(builder) : Items.Open(builder, (ReadOnlySpan<T>)value);
}

internal sealed class MemoryRule<T>(CollectionShape shape) : ContiguousRule<Memory<T>, T>(shape)
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, Memory<T> value) => Items.Open(builder, value.Span);
}

internal sealed class ReadOnlyMemoryRule<T>(CollectionShape shape) : ContiguousRule<ReadOnlyMemory<T>, T>(shape)
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, ReadOnlyMemory<T> value) => Items.Open(builder, value.Span);
}
