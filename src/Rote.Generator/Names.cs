using Microsoft.CodeAnalysis.CSharp;

namespace Rote.Generator;

/// <summary>Spells names and strings in C#.</summary>
internal static class Names
{
    /// <summary>Puts an @ before a keyword, contextual or not.</summary>
    internal static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None || SyntaxFacts.GetContextualKeywordKind(name) != SyntaxKind.None ? "@" + name : name;

    /// <summary>Adds underscores to a name until it is free.</summary>
    internal static string Unique(string name, Func<string, bool> isTaken)
    {
        while (isTaken(name))
        {
            name += "_";
        }

        return name;
    }

    internal static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    /// <summary>Lists items in angle brackets, or gives nothing for none.</summary>
    internal static string Angled(IEnumerable<string> items) => string.Join(", ", items) is { Length: > 0 } list ? $"<{list}>" : "";
}
