using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

/// <summary>A boxed scalar.</summary>
internal sealed class BitsRule(Type type) : KeyRule
{
    private readonly int _id = TypeIds.Of(type);
    private readonly int _size = type.Size();

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value)
    {
        builder.Start(Form.Bits, _id);
        builder.Append(ObjectMemory.Bytes(value, _size));
        return default;
    }
}

/// <summary>Written as its value or as null, just as it would be boxed.</summary>
internal sealed class NullableRule<T> : KeyRule<T?>
    where T : struct
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, T? value) =>
        value is { } present ? builder.Open(present) : builder.Open(null, typeof(object));
}

internal sealed class StringRule : KeyRule<string>
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, string value) => builder.OpenText(TypeId<string>.Value, value);
}

internal sealed class StringBuilderRule : KeyRule<StringBuilder>
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, StringBuilder value)
    {
        int length = value.Length;
        builder.Start(Form.Text, TypeId<StringBuilder>.Value, length);
        value.CopyTo(0, MemoryMarshal.Cast<byte, char>(builder.Extend(checked(length * sizeof(char)))), length);
        return default;
    }
}

/// <summary>The clock reading and the offset, without the padding between them.</summary>
internal sealed class DateTimeOffsetRule : KeyRule<DateTimeOffset>
{
    internal static DateTimeOffset Read(ReadOnlySpan<byte> bits) => new(MemoryMarshal.Read<long>(bits), MemoryMarshal.Read<TimeSpan>(bits[sizeof(long)..]));

    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, DateTimeOffset value)
    {
        builder.Start(Form.Bits, TypeId<DateTimeOffset>.Value, value.Ticks);
        MemoryMarshal.Write(builder.Extend(sizeof(long)), value.Offset);
        return default;
    }
}

/// <summary>The text as given and as parsed. <see cref="Uri.Equals(Uri)"/> overlooks the fragment, the user and the spelling.</summary>
internal sealed class UriRule : KeyRule<Uri>
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, Uri value)
    {
        if (value.GetType() != typeof(Uri))
        {
            ReferenceRule.WriteNote(builder, value);
        }

        builder.StartNote();
        builder.Write(value.IsAbsoluteUri ? value.AbsoluteUri : null);
        return builder.OpenText(TypeId<Uri>.Value, value.OriginalString);
    }
}

internal sealed class BigIntegerRule : KeyRule<BigInteger>
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, BigInteger value)
    {
        int length = value.GetByteCount();
        builder.Start(Form.Flat, TypeId<BigInteger>.Value, length);
        builder.Append(TypeId<byte>.Value);
        _ = value.TryWriteBytes(builder.Extend(length), out _);
        return default;
    }
}

internal sealed class TypeRule : KeyRule<Type>
{
    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, Type value)
    {
        builder.Start(Form.Type, TypeIds.Of(value));
        return default;
    }
}
