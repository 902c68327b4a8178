using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Rote.Generator;

namespace Rote.CodeFixes;

/// <summary>Adds <see langword="partial"/> to the types around a memoized member, and <see langword="static"/> to a local function.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class ModifierFixes() : SyntaxFixes(Errors.NotPartial, Errors.LocalFunctionNotStatic)
{
    private protected override IEnumerable<Fix> Find(Diagnostic diagnostic, SyntaxNode node, SemanticModel model)
    {
        if (diagnostic.Id == Errors.NotPartial.Id)
        {
            IEnumerable<SyntaxNode> types = node.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Where(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword));
            yield return new("Add 'partial'", types, type => AddPartial((TypeDeclarationSyntax)type));
        }
        else if (node is LocalFunctionStatementSyntax function && CapturesNothing(function, model))
        {
            yield return new("Make the local function static", [function], current => AddStatic((LocalFunctionStatementSyntax)current));
        }
    }

    // It must be the last modifier. If it is the only one, it takes over the comments and the indentation before the keyword.
    private static TypeDeclarationSyntax AddPartial(TypeDeclarationSyntax type) => type
        .WithKeyword(type.Keyword.WithLeadingTrivia())
        .AddModifiers(Keyword(SyntaxKind.PartialKeyword, type.Keyword.LeadingTrivia));

    private static LocalFunctionStatementSyntax AddStatic(LocalFunctionStatementSyntax function)
    {
        SyntaxToken first = function.Modifiers.Count > 0 ? function.Modifiers[0] : function.ReturnType.GetFirstToken();
        function = function.ReplaceToken(first, first.WithLeadingTrivia());
        return function.WithModifiers(function.Modifiers.Insert(0, Keyword(SyntaxKind.StaticKeyword, first.LeadingTrivia)));
    }

    private static SyntaxToken Keyword(SyntaxKind kind, SyntaxTriviaList before) => SyntaxFactory.Token(before, kind, [SyntaxFactory.Space]);

    private static bool CapturesNothing(LocalFunctionStatementSyntax function, SemanticModel model) =>
        model.AnalyzeDataFlow(function) is { Succeeded: true } flow
        && flow.ReadInside.Concat(flow.WrittenInside).Concat(flow.UsedLocalFunctions).All(used => used.IsStatic || used is ILocalSymbol { IsConst: true }
            || used.DeclaringSyntaxReferences.Any(reference => reference.SyntaxTree == function.SyntaxTree && function.Span.Contains(reference.Span)));
}
