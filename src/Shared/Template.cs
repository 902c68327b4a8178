using System.Globalization;
using System.Text;

namespace Rote.Shared;

/// <summary>A piece of a template: literal text, or a dotted path with an optional format.</summary>
internal sealed class TemplatePart(string? literal, IReadOnlyList<string> path, string? format)
{
    /// <summary>The text, or null if this part is a path.</summary>
    internal string? Literal => literal;

    /// <summary>The names between the dots; empty for literal text.</summary>
    internal IReadOnlyList<string> Path => path;

    internal string? Format => format;
}

/// <summary>Reads templates such as "user:{user.Id}:{day:yyyy-MM-dd}". Doubled braces stand for themselves.</summary>
internal static class Template
{
    private const int LongestText = 4096;
    private const int LongestPath = 16;

    /// <summary>Gives the parts, or whole sentences that quote the text and say what to change. A path may start with a number if positions are allowed.</summary>
    internal static bool TryParse(string text, out IReadOnlyList<TemplatePart> parts, out string error, bool allowPositions = false)
    {
        var found = new List<TemplatePart>();
        string? fault = Typed.Trim(text).Length == 0 ? "It is empty."
            : text.Length > LongestText ? $"It has over {LongestText} characters."
            : ReadParts(text, found, allowPositions);

        parts = fault is null ? found : [];
        error = fault is null ? "" : $"{Typed.Quote(text)} is not a valid template. {fault}";
        return fault is null;
    }

    private static string? ReadParts(string text, List<TemplatePart> parts, bool allowPositions)
    {
        var literal = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (c is not ('{' or '}'))
            {
                literal.Append(c);
            }
            else if (i + 1 < text.Length && text[i + 1] == c)
            {
                literal.Append(text[i++]);
            }
            else if (c == '}')
            {
                return "A '}' closes nothing. Write '}}' for a brace.";
            }
            else
            {
                int end = text.IndexOfAny(['{', '}'], i + 1);
                if (end < 0 || text[end] == '{')
                {
                    return "A '{' is never closed. Add '}', or write '{{' for a brace.";
                }

                EndLiteral(literal, parts);
                if (ReadHole(text.Substring(i + 1, end - i - 1), parts, allowPositions) is { } fault)
                {
                    return fault;
                }

                i = end;
            }
        }

        EndLiteral(literal, parts);
        return null;
    }

    private static void EndLiteral(StringBuilder literal, List<TemplatePart> parts)
    {
        if (literal.Length > 0)
        {
            parts.Add(new TemplatePart(literal.ToString(), [], null));
            literal.Clear();
        }
    }

    private static string? ReadHole(string hole, List<TemplatePart> parts, bool allowPositions)
    {
        string[] halves = hole.Split([':'], 2);

        // Paths are always null-safe, so "?." means the same as ".".
        string[] path = [.. halves[0].Split('.').Select(name => Typed.Trim(Typed.Trim(name).TrimEnd('?')).TrimStart('@'))];
        if (path.Length > LongestPath)
        {
            return $"A path has over {LongestPath} names.";
        }

        bool startsWithPosition = allowPositions && path[0].Length > 0 && path[0].All(char.IsDigit);
        if (!path.Skip(startsWithPosition ? 1 : 0).All(IsName))
        {
            return $"{Typed.Quote(hole)} is not a name. Between braces goes a name, or a path such as {{user.Id}}.";
        }

        string format = halves.Length == 2 ? Typed.Trim(halves[1]) : "";
        parts.Add(new TemplatePart(null, path, format.Length == 0 ? null : format));
        return null;
    }

    private static bool IsName(string name) => name.Length > 0 && !char.IsDigit(name[0]) && name.All(IsNamePart);

    private static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || char.GetUnicodeCategory(c)
        is UnicodeCategory.ConnectorPunctuation or UnicodeCategory.LetterNumber
        or UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
