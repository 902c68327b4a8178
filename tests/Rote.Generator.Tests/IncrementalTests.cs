using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Rote.Generator.Tests;

public class IncrementalTests
{
    private static readonly string[] Files =
    [
        "partial class A { [Obsolete] int Unrelated() => 1; }",
        "partial class B { [Memoize] int F(int n) => n; [Memoize(Key = \"{s.Length}\", Tags = [\"{s}\"])] int G(string s) => 1; }",
        "partial class B { [Memoize] static int H(int[] n) { return L(); [Memoize] static int L() => 1; } }",
        "partial record C { [Memoize] C(int n) { } }",
    ];

    [Theory]
    [InlineData(1, "=> n;", "=> n + 1;", "")]
    [InlineData(1, "partial class B {", "\n\n// Moved.\npartial class B { int Other;", "")]
    [InlineData(1, "F(int n)", "F(int n, int m)", "B.File2")]
    [InlineData(2, "[Memoize] static int L", "[Memoize(MaxSize = 1)] static int L", "B.File3")]
    [InlineData(3, "[Memoize] C(int n) { }", "[Memoize] int First() => 1; [Memoize] C(int n) { }", "C.File4")]
    [InlineData(0, "int Unrelated", "[Memoize] int Unrelated", "A.File1")]
    public void An_edit_regenerates_only_that_files_output(int file, string before, string after, string expected)
    {
        CSharpCompilation compilation = Compiler.Create(Files);
        GeneratorDriver driver = Compiler.Driver(compilation).RunGenerators(compilation);
        GeneratedSourceResult[] first = [.. driver.GetRunResult().Results[0].GeneratedSources];

        SyntaxTree old = compilation.SyntaxTrees[file];
        driver = driver.RunGenerators(compilation.ReplaceSyntaxTree(old, Compiler.Parse(Files[file].Replace(before, after), old.FilePath)));

        // An output that was not produced again is the very same text object.
        IEnumerable<string> regenerated = driver.GetRunResult().Results[0].GeneratedSources
            .Where(source => !first.Any(earlier => ReferenceEquals(earlier.SourceText, source.SourceText)))
            .Select(source => source.HintName.Replace(".Rote.g.cs", ""));
        Assert.Equal(expected, string.Join(' ', regenerated));
        Assert.Equal(4, first.Length);
    }

    [Fact]
    public void A_project_that_memoizes_nothing_gets_no_code()
    {
        CSharpCompilation compilation = Compiler.Create(Files[0]);

        Assert.Equal(compilation.SyntaxTrees, compilation.Generate().SyntaxTrees);
    }
}
