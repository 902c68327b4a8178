using System.Collections.Immutable;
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
public sealed class SpellingFixes : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Errors.UnknownTemplateName.Id, Errors.BadKeyFunction.Id];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        SyntaxNode root = (await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false))!;
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            // A constant is left alone, since other code may use it.
            if (diagnostic.Properties.TryGetValue(Errors.SuggestionProperty, out string? right)
                && root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true) is LiteralExpressionSyntax literal)
            {
                string wrong = diagnostic.Properties[Errors.MisspeltProperty]!;
                string text = diagnostic.Id == Errors.BadKeyFunction.Id ? right! : Correct(literal, wrong, right!);
                context.Offer(
                    $"Change '{wrong}' to '{right}'",
                    diagnostic,
                    () => root.ReplaceNode(literal, literal.WithToken(SyntaxFactory.Literal(text)).WithTriviaFrom(literal)),
                    kind: nameof(SpellingFixes));
            }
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
