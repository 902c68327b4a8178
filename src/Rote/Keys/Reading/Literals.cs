using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Rote.Keys.Rules;
using Rote.Keys.Shapes;

namespace Rote.Keys.Reading;

/// <summary>Spells single values and type names as C# would, in no culture and on one line.</summary>
internal static class Literals
{
    private const int LongestText = 100;

    internal static string OfBits(Type type, ReadOnlySpan<byte> bits) =>
        Of(type == typeof(DateTimeOffset) ? DateTimeOffsetRule.Read(bits) : RuntimeHelpers.Box(ref MemoryMarshal.GetReference(bits), type.TypeHandle)!);

    /// <summary>Calls the value's <c>ToString</c> where nothing better is known, and survives its failure.</summary>
    internal static string Of(object value)
    {
        try
        {
            return value switch
            {
                string text => Quote(text),
                char letter => Quote([letter], '\''),
                bool flag => flag ? "true" : "false",
                Enum => Enum.IsDefined(value.GetType(), value) ? $"{value.GetType().Name}.{value}" : $"({value.GetType().Name}){value:D}",
                DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture) is { } text && text != value.GetType().ToString()
                    ? Escape(text, quote: null)
                    : NameOf(value.GetType()),
            };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return NameOf(value.GetType());
        }
    }

    internal static string Quote(ReadOnlySpan<char> text, char quote = '"') => $"{quote}{Escape(text, quote)}{quote}";

    internal static string NameOf(Type type)
    {
        if (type.IsArray)
        {
            return $"{NameOf(type.GetElementType()!)}[{new string(',', type.GetArrayRank() - 1)}]";
        }

        if (Nullable.GetUnderlyingType(type) is { } underlying)
        {
            return NameOf(underlying) + "?";
        }

        string name = type.Name.Split('`')[0];
        string arguments = string.Join(", ", type.GenericTypeArguments.Select(NameOf));
        return arguments.Length == 0 ? KeywordOf(type) ?? name
            : type.IsValueType && type.IsAssignableTo(typeof(ITuple)) && type.IsFramework() ? $"({arguments})"
            : $"{name}<{arguments}>";
    }

    private static string? KeywordOf(Type type) => type.FullName switch
    {
        "System.Boolean" => "bool",
        "System.Int16" => "short",
        "System.UInt16" => "ushort",
        "System.Int32" => "int",
        "System.UInt32" => "uint",
        "System.Int64" => "long",
        "System.UInt64" => "ulong",
        "System.Single" => "float",
        "System.Byte" or "System.SByte" or "System.Char" or "System.Double" or "System.Decimal" or "System.String" or "System.Object" =>
            type.Name.ToLowerInvariant(),
        _ => null,
    };

    private static string Escape(ReadOnlySpan<char> text, char? quote)
    {
        var escaped = new StringBuilder();
        int shown = text.Length <= LongestText ? text.Length : LongestText - (char.IsHighSurrogate(text[LongestText - 1]) ? 1 : 0);
        foreach (char letter in text[..shown])
        {
            _ = letter switch
            {
                '\n' => escaped.Append("\\n"),
                '\r' => escaped.Append("\\r"),
                '\t' => escaped.Append("\\t"),
                _ when char.IsControl(letter) || letter is '\u2028' or '\u2029' => escaped.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}"),
                _ when letter == quote || (letter == '\\' && quote is not null) => escaped.Append('\\').Append(letter),
                _ => escaped.Append(letter),
            };
        }

        return escaped.Append(shown < text.Length ? "..." : "").ToString();
    }
}
