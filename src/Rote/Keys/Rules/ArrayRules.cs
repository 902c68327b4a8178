using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

/// <summary>An array of any rank: its bounds, then its elements in row order.</summary>
internal abstract class ArrayRule(Type type) : KeyRule
{
    private readonly bool _isVector = type.IsSZArray;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected Array WriteBounds(KeyBuilder builder, object value)
    {
        // The rule was picked by the value's exact type.
        Array array = Unsafe.As<Array>(value);
        if (!_isVector)
        {
            WriteDimensions(builder, array);
        }

        return array;
    }

    private static void WriteDimensions(KeyBuilder builder, Array array)
    {
        if (array.LongLength > KeyLimits.MaxElements)
        {
            throw builder.Refuse(KeyLimits.TooMany);
        }

        builder.StartNote();
        builder.Start(Form.Flat, TypeId<Array>.Value, 2 * array.Rank);
        builder.Append(TypeId<int>.Value);
        for (int dimension = 0; dimension < array.Rank; dimension++)
        {
            builder.Append(array.GetLowerBound(dimension));
            builder.Append(array.GetLength(dimension));
        }
    }
}

/// <summary>An array of scalars, which needs no code for its element type.</summary>
internal sealed class FlatArrayRule(Type type) : ArrayRule(type)
{
    private readonly int _id = TypeIds.Of(type);
    private readonly int _elementId = TypeIds.Of(type.GetElementType()!);
    private readonly int _elementSize = type.GetElementType()!.Size();

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value)
    {
        Array array = WriteBounds(builder, value);
        return builder.OpenFlat(_id, _elementId, array.Length, _elementSize, ref MemoryMarshal.GetArrayDataReference(array));
    }
}

internal sealed class ArrayRule<TItem>(CollectionShape shape) : ArrayRule(shape.Type)
{
    private readonly ItemWriter<TItem> _items = new(shape);

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value)
    {
        Array array = WriteBounds(builder, value);
        return _items.Open(builder, MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<byte, TItem>(ref MemoryMarshal.GetArrayDataReference(array)), array.Length));
    }
}

internal sealed class BoxedArrayRule(CollectionShape shape) : ArrayRule(shape.Type)
{
    private readonly ItemWriter<object> _items = new(shape);

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value)
    {
        Array array = WriteBounds(builder, value);
        if (array is object[] references)
        {
            return _items.Open(builder, references);
        }

        _items.Write(builder, array);
        return default;
    }
}
