using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rote.CompilerServices;
using Rote.Keys.Shapes;

namespace Rote.Keys.Reading;

/// <summary>Prints a key much as its arguments were written, and shortens what is long.</summary>
internal ref struct KeyPrinter(KeyReader reader)
{
    private const int MostItems = 12;
    private const int MostValues = 60;
    private const int MostLevels = 8;
    private const int LongestNumber = 64;

    private KeyReader _reader = reader;
    private int _valuesLeft = MostValues;

    internal static string PrintCall(KeyReader reader, MemoFunction function)
    {
        var printer = new KeyPrinter(reader);
        List<string> typeArguments = [];
        List<string> parts = [];
        while (!printer._reader.IsAtEnd)
        {
            if (printer._reader.NextForm == Form.TypeArgument)
            {
                typeArguments.Add(Literals.NameOf(printer._reader.Read().Type));
            }
            else
            {
                string? name = function.KeyNames.ElementAtOrDefault(parts.Count);
                parts.Add(name is null ? printer.PrintPart() : $"{name}: {printer.PrintPart()}");
            }
        }

        string generic = typeArguments.Count == 0 ? "" : $"<{string.Join(", ", typeArguments)}>";
        return $"{function.Member}{generic}({string.Join(", ", parts)})";
    }

    internal string PrintPart()
    {
        _valuesLeft = MostValues;
        return Print(level: 0);
    }

    private static string PrintFlat(Token token)
    {
        Type element = token.ElementType!;
        if (token.Type == typeof(BigInteger))
        {
            return token.Bytes.Length <= LongestNumber
                ? new BigInteger(token.Bytes).ToString(CultureInfo.InvariantCulture)
                : $"BigInteger({token.Bytes.Length} bytes)";
        }

        if (element == typeof(char) && token.Type.IsValueType)
        {
            return Literals.Quote(token.Text);
        }

        int size = element.Size();
        int count = token.Bytes.Length / size;
        List<string> shown = [];
        while (shown.Count < Math.Min(count, MostItems))
        {
            shown.Add(Literals.OfBits(element, token.Bytes.Slice(shown.Count * size, size)));
        }

        return $"[{Join(shown, count)}]";
    }

    private static string Join(List<string> shown, int count) =>
        string.Join(", ", shown.Count == count ? shown : shown.Append($"... {count - shown.Count} more"));

    private static string PrintMembers(Type type, List<string> shown, int count)
    {
        if (type.IsFramework() && type.IsAssignableTo(typeof(ITuple)))
        {
            // The eighth field of a tuple is a tuple of the rest.
            if (shown is [_, _, _, _, _, _, _, ['(', .. string rest, ')']])
            {
                shown[^1] = rest;
            }

            return $"({Join(shown, count)})";
        }

        if ((type.IsMadeFrom(typeof(KeyValuePair<,>)) || type == typeof(DictionaryEntry)) && shown is [string key, string value])
        {
            return $"[{key}] = {value}";
        }

        FieldInfo[] fields = FieldSet.Of(type).BesideItems;
        string members = Join([.. shown.Select((text, index) => $"{FieldSet.NameOf(fields[index])} = {text}")], count);
        return (type.IsAnonymous() ? "" : Literals.NameOf(type) + " ") + Braces(members);
    }

    private static string Braces(string contents) => contents.Length == 0 ? "{ }" : $"{{ {contents} }}";

    private string Print(int level)
    {
        Token token = _reader.Read();
        while (token.Form == Form.Note)
        {
            _reader.Skip(1);
            token = _reader.Read();
        }

        _valuesLeft--;
        return token.Form switch
        {
            Form.Absent => token.Type == typeof(void) ? "null" : "default",
            Form.Bits => Literals.OfBits(token.Type, token.Bytes),
            Form.Text => Literals.Quote(token.Text),
            Form.Flat => PrintFlat(token),
            Form.Items => $"[{Join(PrintChildren(token.Children, level), token.Children)}]",
            Form.Unordered => Braces(Join([.. PrintChildren(token.Children, level).OrderBy(text => text.Length).ThenBy(text => text, StringComparer.Ordinal)], token.Children)),
            Form.Members => PrintMembers(token.Type, PrintChildren(token.Children, level), token.Children),
            Form.Held when token.Held!.By != HeldBy.Nothing => Literals.Of(token.Held.Value!),
            Form.Type => $"typeof({Literals.NameOf(token.Type)})",
            Form.Raw when token.Type.IsMadeFrom(typeof(Borrowed<>)) => "...",
            _ => Literals.NameOf(token.Type),
        };
    }

    private List<string> PrintChildren(int count, int level)
    {
        List<string> shown = [];
        while (shown.Count < Math.Min(count, MostItems) && _valuesLeft > 0 && level < MostLevels)
        {
            shown.Add(Print(level + 1));
        }

        _reader.Skip(count - shown.Count);
        return shown;
    }
}
