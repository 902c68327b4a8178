using System.Buffers;
using System.Globalization;
using System.Text;

namespace Rote.Stores;

/// <summary>Spells any tag in the characters that a store accepts, and reads it back exactly.</summary>
internal static class StoreTags
{
    /// <summary>The label of every stored entry. A user's tag that equals a label only drops more than it needs to.</summary>
    internal const string Everything = "#rote";

    private const string Empty = "%";
    private const int EscapeLength = 5;

    private static readonly SearchValues<char> Plain =
        SearchValues.Create([.. Enumerable.Range('!', '~' - '!' + 1).Select(code => (char)code).Except("%{}")]);

    internal static string Escape(string tag)
    {
        if (!tag.AsSpan().ContainsAnyExcept(Plain))
        {
            return tag.Length == 0 ? Empty : tag;
        }

        // By UTF-16 unit, since an encoder would merge tags that differ in a lone surrogate.
        var text = new StringBuilder();
        foreach (char unit in tag)
        {
            _ = Plain.Contains(unit) ? text.Append(unit) : text.Append(CultureInfo.InvariantCulture, $"%{(int)unit:X4}");
        }

        return text.ToString();
    }

    internal static string Unescape(string escaped)
    {
        if (!escaped.Contains('%'))
        {
            return escaped;
        }

        var text = new StringBuilder();
        for (int i = 0; i < escaped.Length; i++)
        {
            if (escaped[i] != '%')
            {
                text.Append(escaped[i]);
            }
            else if (i + EscapeLength <= escaped.Length
                && ushort.TryParse(escaped.AsSpan(i + 1, EscapeLength - 1), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ushort unit))
            {
                text.Append((char)unit);
                i += EscapeLength - 1;
            }
        }

        return text.ToString();
    }
}
