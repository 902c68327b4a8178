namespace Rote.Shared;

/// <summary>Helpers for text that a person typed or pasted.</summary>
internal static class Typed
{
    private const int LongestQuote = 60;

    /// <summary>Whether a character is white space, counting the invisible ones that come along with pasted text.</summary>
    internal static bool IsSpace(char c) => char.IsWhiteSpace(c) || c is '\u200B' or '\u2060' or '\uFEFF';

    internal static string Trim(string text)
    {
        int start = 0, end = text.Length;
        while (start < end && IsSpace(text[start]))
        {
            start++;
        }

        while (end > start && IsSpace(text[end - 1]))
        {
            end--;
        }

        return text.Substring(start, end - start);
    }

    /// <summary>Quotes text for a message, on one short line.</summary>
    internal static string Quote(string text)
    {
        string shown = new([.. text.Take(LongestQuote).Select(c => char.IsControl(c) ? ' ' : c)]);
        return text.Length > LongestQuote ? $"\"{shown}...\"" : $"\"{shown}\"";
    }
}
