using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Rote.CodeFixes;

/// <summary>The base of fixes that edit the file that a diagnostic is in.</summary>
/// <param name="fixable">The diagnostics that it answers.</param>
public abstract class SyntaxFixes(params DiagnosticDescriptor[] fixable) : CodeFixProvider
{
    /// <inheritdoc/>
    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; } = [.. fixable.Select(descriptor => descriptor.Id)];

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => FixAllProvider.Create(async (context, document, diagnostics) =>
    {
        IEnumerable<Fix> fixes = await FindAsync(document, diagnostics, context.CancellationToken).ConfigureAwait(false);
        return await ApplyAsync(document, fixes.Where(fix => fix.Kind == context.CodeActionEquivalenceKey), context.CancellationToken).ConfigureAwait(false);
    });

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            foreach (Fix fix in await FindAsync(context.Document, [diagnostic], context.CancellationToken).ConfigureAwait(false))
            {
                context.RegisterCodeFix(CodeAction.Create(fix.Title, token => ApplyAsync(context.Document, [fix], token), fix.Kind), diagnostic);
            }
        }
    }

    private protected abstract IEnumerable<Fix> Find(Diagnostic diagnostic, SyntaxNode node, SemanticModel model);

    /// <summary>Several fixes may name one node, such as the type around their members. It is rewritten once.</summary>
    private static async Task<Document> ApplyAsync(Document document, IEnumerable<Fix> fixes, CancellationToken token)
    {
        SyntaxNode root = (await document.GetSyntaxRootAsync(token).ConfigureAwait(false))!;
        ILookup<SyntaxNode, Fix> byNode = fixes.SelectMany(fix => fix.Nodes, (fix, node) => (fix, node)).ToLookup(pair => pair.node, pair => pair.fix);
        return document.WithSyntaxRoot(root.ReplaceNodes(byNode.Select(group => group.Key), (original, current) => byNode[original].First().Rewrite(current)));
    }

    private async Task<IEnumerable<Fix>> FindAsync(Document document, IEnumerable<Diagnostic> diagnostics, CancellationToken token)
    {
        SemanticModel model = (await document.GetSemanticModelAsync(token).ConfigureAwait(false))!;
        SyntaxNode root = await model.SyntaxTree.GetRootAsync(token).ConfigureAwait(false);
        return diagnostics.SelectMany(diagnostic => Find(diagnostic, root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true), model));
    }

    /// <summary>An edit of some nodes.</summary>
    private protected sealed record Fix(string Title, IEnumerable<SyntaxNode> Nodes, Func<SyntaxNode, SyntaxNode> Rewrite)
    {
        internal Fix(string title, SyntaxNode node, SyntaxNode replacement)
            : this(title, [node], _ => replacement)
        {
        }

        /// <summary>Fixes of one kind can be applied together.</summary>
        internal string Kind { get; init; } = Title;
    }
}
