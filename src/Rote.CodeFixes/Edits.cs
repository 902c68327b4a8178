using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Rote.CodeFixes;

internal static class Edits
{
    /// <summary>Offers a fix that replaces the document's syntax. Fixes with one <paramref name="kind"/>, by default the title, can be applied together.</summary>
    internal static void Offer(this CodeFixContext context, string title, Diagnostic diagnostic, Func<SyntaxNode> edit, string? kind = null) =>
        context.RegisterCodeFix(CodeAction.Create(title, _ => Task.FromResult(context.Document.WithSyntaxRoot(edit())), kind ?? title), diagnostic);
}
