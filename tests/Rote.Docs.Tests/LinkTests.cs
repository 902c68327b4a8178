using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using Rote.Testing;

namespace Rote.Docs.Tests;

public class LinkTests
{
    public static TheoryData<string> Pages => [.. Manual.Pages];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Relative_links_lead_to_files_and_headings_that_exist(string page) =>
        Assert.All(LinksOf(page), link => Assert.True(Exists(link.Target, link.Heading), $"{page} links to {link.Target}#{link.Heading}"));

    private static IEnumerable<(string Target, string Heading)> LinksOf(string page) =>
        from link in Manual.Parse(page).Descendants<LinkInline>()
        where !link.Url.Contains(':')
        let parts = Uri.UnescapeDataString(link.Url).Split('#')
        select (Checkout.PathOf(parts[0] == "" ? page : Path.Join(Path.GetDirectoryName(page), parts[0])), parts.ElementAtOrDefault(1));

    private static bool Exists(string target, string heading) =>
        Path.Exists(target) && (heading is null || Manual.Parse(target).Descendants<HeadingBlock>().Any(block => block.GetAttributes().Id == heading));
}
