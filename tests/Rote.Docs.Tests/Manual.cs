using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;
using Rote.Testing;

namespace Rote.Docs.Tests;

/// <summary>The Markdown pages of the checkout.</summary>
internal static class Manual
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    public static IEnumerable<string> Pages => new[] { ".", "docs", "samples" }
        .SelectMany(folder => Directory.GetFiles(Checkout.PathOf(folder), "*.md"))
        .Select(path => Path.GetRelativePath(Checkout.Root, path))
        .Order(StringComparer.Ordinal);

    public static MarkdownDocument Parse(string page) => Markdown.Parse(File.ReadAllText(Checkout.PathOf(page)), Pipeline);

    public static IEnumerable<FencedCodeBlock> CodeOf(string page) =>
        Parse(page).Descendants<FencedCodeBlock>().Where(block => block.Info?.ToLowerInvariant() is "csharp" or "cs" or "c#");
}
