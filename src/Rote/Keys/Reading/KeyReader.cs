using System.Runtime.InteropServices;
using Rote.Keys.Shapes;

namespace Rote.Keys.Reading;

/// <summary>The head of one value in a key. Its <see cref="Children"/> follow it.</summary>
internal readonly ref struct Token(Form form, Type type)
{
    internal Form Form { get; } = form;

    internal Type Type { get; } = type;

    /// <summary>How many values follow that belong to this one.</summary>
    internal int Children { get; init; }

    internal ReadOnlySpan<byte> Bytes { get; init; }

    internal Type? ElementType { get; init; }

    internal Held? Held { get; init; }

    internal ReadOnlySpan<char> Text => MemoryMarshal.Cast<byte, char>(Bytes);
}

/// <summary>Reads back what a <see cref="KeyBuilder"/> wrote. <see cref="Form"/> has the layout.</summary>
internal ref struct KeyReader(ReadOnlySpan<byte> bytes, ReadOnlySpan<Held> held)
{
    private ReadOnlySpan<byte> _bytes = bytes;
    private ReadOnlySpan<Held> _held = held;

    internal readonly bool IsAtEnd => _bytes.IsEmpty;

    internal readonly Form NextForm => (Form)(MemoryMarshal.Read<int>(_bytes) & ((1 << KeyBuffer.FormBits) - 1));

    internal Token Read()
    {
        Form form = NextForm;
        Type type = TypeIds.Find(ReadNumber() >>> KeyBuffer.FormBits);
        switch (form)
        {
            case Form.Bits:
                return new Token(form, type) { Bytes = Take(SizeOfBits(type)) };
            case Form.Text:
                return new Token(form, type) { Bytes = Take(ReadNumber() * sizeof(char)) };
            case Form.Raw:
                return new Token(form, type) { Bytes = Take(ReadNumber()) };
            case Form.Flat:
                int count = ReadNumber();
                Type element = TypeIds.Find(ReadNumber());
                return new Token(form, type) { ElementType = element, Bytes = Take(count * element.Size()) };
            case Form.Items or Form.Unordered or Form.Members:
                return new Token(form, type) { Children = ReadNumber() };
            case Form.Note:
                return new Token(form, type) { Children = 2 };
            case Form.Held:
                _ = ReadNumber();
                Held value = _held[0];
                _held = _held[1..];
                return new Token(form, type) { Held = value };
            default:
                return new Token(form, type);
        }
    }

    /// <summary>Passes over whole values.</summary>
    internal void Skip(int values)
    {
        for (long left = values; left > 0; left--)
        {
            left += Read().Children;
        }
    }

    private static int SizeOfBits(Type type) => type == typeof(DateTimeOffset) ? 2 * sizeof(long) : type.Size();

    private int ReadNumber() => MemoryMarshal.Read<int>(Take(sizeof(int)));

    private ReadOnlySpan<byte> Take(int count)
    {
        ReadOnlySpan<byte> taken = _bytes[..count];
        _bytes = _bytes[count..];
        return taken;
    }
}
