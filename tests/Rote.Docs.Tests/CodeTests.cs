using Markdig.Syntax;
using Microsoft.CodeAnalysis;

namespace Rote.Docs.Tests;

public class CodeTests
{
    public static TheoryData<string, int> Blocks => [.. Manual.Pages.SelectMany(Manual.CodeOf, (page, block) => (page, block.Line + 1))];

    [Theory]
    [MemberData(nameof(Blocks))]
    public async Task A_block_draws_the_diagnostics_on_its_fence_and_no_others(string page, int line)
    {
        FencedCodeBlock block = Manual.CodeOf(page).Single(block => block.Line + 1 == line);
        string[] expected = (block.Arguments ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);

        // Blank lines in front make the line numbers those of the page.
        Diagnostic[] faults = await Compiler.FindFaultsAsync(new string('\n', line) + block.Lines);

        Assert.True(
            faults.Select(fault => fault.Id).ToHashSet().SetEquals(expected),
            $"{page}:{line} should draw [{block.Arguments}], and draws:\n{string.Join('\n', faults.AsEnumerable())}");
    }

    [Theory]
    [InlineData("CS0103", "Console.WriteLine(missing);")]
    [InlineData("ROTE001", "class Maths { [Memoize] static int One() => 1; }")]
    public async Task Broken_code_is_noticed(string id, string code) =>
        Assert.Equal(id, Assert.Single(await Compiler.FindFaultsAsync(code)).Id);
}
