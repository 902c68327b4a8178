using CsCheck;
using Rote.Shared;

namespace Rote.Tests.Fuzz;

public class TemplateFuzzTests
{
    private static readonly Gen<string> Texts = Seeded.TextOf(
        "{", "}", "{{", "}}", "{id}", "{user", ".Id}", ".", "?.", "@", ":", ":yyyy-MM", "0", "_", "é", "\u0301", " ", "\n", "\0", "\"", "\\", "\uD83D", "a()");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Any_text_gives_parts_that_print_and_read_back_or_a_short_explanation(bool allowPositions)
    {
        int paths = 0;

        foreach (string text in Seeded.Samples(Texts, 10_000))
        {
            if (!Template.TryParse(text, out IReadOnlyList<TemplatePart> parts, out string error, allowPositions))
            {
                Explanations.AssertClear(error, "template");
                continue;
            }

            paths += parts.Count(part => part.Literal is null);
            Assert.All(parts.SelectMany(part => part.Path), name => Assert.Matches(@"^[\w\p{Nl}\p{Mc}]+\z", name));
            Assert.True(Template.TryParse(Print(parts), out IReadOnlyList<TemplatePart> again, out error, allowPositions), error);
            Assert.Equal(Describe(parts), Describe(again));
        }

        Assert.InRange(paths, 200, int.MaxValue);
    }

    [Fact]
    public void Any_text_with_its_braces_doubled_stands_for_itself()
    {
        foreach (string text in Seeded.Samples(Texts, 2000))
        {
            Assert.True(Template.TryParse($"<{Escape(text)}{{id}}", out IReadOnlyList<TemplatePart> parts, out string error), error);
            Assert.Equal([($"<{text}", "", null), (null, "id", null)], Describe(parts));
        }
    }

    [Theory]
    [InlineData("{")]
    [InlineData("{a}")]
    [InlineData("a.")]
    public void A_huge_text_is_refused(string piece)
    {
        Assert.False(Template.TryParse(string.Concat(Enumerable.Repeat(piece, 1_000_000)), out _, out string error));
        Explanations.AssertClear(error, "template");
    }

    private static string Escape(string text) => text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal);

    private static string Print(IEnumerable<TemplatePart> parts) =>
        string.Concat(parts.Select(part => part.Literal is { } text ? Escape(text) : $"{{{string.Join('.', part.Path)}:{part.Format}}}"));

    private static (string? Literal, string Path, string? Format)[] Describe(IEnumerable<TemplatePart> parts) =>
        [.. parts.Select(part => (part.Literal, string.Join('.', part.Path), part.Format))];
}
