using System.Composition;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Rote.Generator;

namespace Rote.CodeFixes;

/// <summary>Corrects a misspelt name in a template, or of a key function.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class SpellingFixes() : SyntaxFixes(Errors.UnknownTemplateName, Errors.BadKeyFunction)
{
    private protected override IEnumerable<Fix> Find(Diagnostic diagnostic, SyntaxNode node, SemanticModel model)
    {
        // A constant is left alone, since other code may use it.
        if (node is LiteralExpressionSyntax literal && diagnostic.Properties.TryGetValue(Errors.SuggestionProperty, out string? right))
        {
            string wrong = diagnostic.Properties[Errors.MisspeltProperty]!;
            string text = diagnostic.Id == Errors.BadKeyFunction.Id ? right! : Correct(literal, wrong, right!);
            SyntaxNode corrected = literal.WithToken(SyntaxFactory.Literal(text)).WithTriviaFrom(literal);
            yield return new($"Change '{wrong}' to '{right}'", literal, corrected) { Kind = nameof(SpellingFixes) };
        }
    }

    /// <summary>Replaces a name in the paths of a template, but not in its text or its formats, nor where it names a parameter.</summary>
    private static string Correct(LiteralExpressionSyntax template, string wrong, string right)
    {
        bool isParameter = template.Ancestors().OfType<AttributeListSyntax>().First().Parent!.ChildNodes().OfType<BaseParameterListSyntax>()
            .SelectMany(list => list.Parameters).Any(parameter => parameter.Identifier.ValueText.Equals(wrong, StringComparison.OrdinalIgnoreCase));
        string name = (isParameter ? @"(?<=\.\s*@?)" : @"\b") + Regex.Escape(wrong) + @"\b";
        return Regex.Replace(template.Token.ValueText, @"\{\{|\{[^{}:]*", path => Regex.Replace(path.Value, name, _ => right));
    }
}
