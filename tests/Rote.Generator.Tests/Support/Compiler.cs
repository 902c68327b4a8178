using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Rote.Generator.Tests.Support;

/// <summary>Compiles test programs in memory, with the generator and its analyzer.</summary>
internal static class Compiler
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Rote;
        """;

    internal static readonly string[] ReferencePaths =
        [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "framework-references.txt")), typeof(Memo).Assembly.Location];

    private static readonly MetadataReference[] References = [.. ReferencePaths.Select(path => MetadataReference.CreateFromFile(path))];

    internal static SyntaxTree Parse(string source, string path, LanguageVersion language = LanguageVersion.Latest) =>
        CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(language, DocumentationMode.Diagnose), path, Encoding.UTF8);

    /// <summary>Makes a compilation of files named File1.cs, File2.cs and so on, before any generator has run.</summary>
    internal static CSharpCompilation Create(params string[] sources) => Create(LanguageVersion.Latest, sources);

    internal static CSharpCompilation Create(LanguageVersion language, params string[] sources)
    {
        SyntaxTree[] trees = [.. sources.Select((source, index) => Parse(source, $"/src/File{index + 1}.cs", language)), Parse(Usings, "/src/Usings.cs", language)];
        bool isProgram = trees[0].GetCompilationUnitRoot().Members.Any(SyntaxKind.GlobalStatement);
        var options = new CSharpCompilationOptions(
            isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            allowUnsafe: true,
            deterministic: true,
            warningLevel: 9999,
            nullableContextOptions: NullableContextOptions.Enable);
        return CSharpCompilation.Create("App", trees, References, options);
    }

    internal static GeneratorDriver Driver(Compilation compilation) => CSharpGeneratorDriver.Create(
        [new MemoizeGenerator().AsSourceGenerator()],
        parseOptions: (CSharpParseOptions)compilation.SyntaxTrees.First().Options,
        driverOptions: new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true));

    internal static Compilation Generate(this Compilation compilation)
    {
        Driver(compilation).RunGeneratorsAndUpdateCompilation(compilation, out Compilation generated, out ImmutableArray<Diagnostic> crashes);
        Assert.Empty(crashes);
        return generated;
    }

    /// <summary>Returns what the analyzer reports, having checked that generated code draws nothing from the compiler.</summary>
    internal static async Task<Diagnostic[]> RoteErrorsAsync(this Compilation compilation, bool hasBuildTargets = true)
    {
        Compilation generated = compilation.Generate();
        Assert.DoesNotContain(
            generated.GetDiagnostics(),
            diagnostic => diagnostic.Severity > DiagnosticSeverity.Info && diagnostic.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) == true);
        var options = new AnalyzerOptions([], new BuildProperties(hasBuildTargets));
        return [.. await generated.WithAnalyzers([new ErrorAnalyzer()], options).GetAnalyzerDiagnosticsAsync()];
    }

    internal static string Text(this Location location) => location.SourceTree!.GetText().ToString(location.SourceSpan);

    private sealed class BuildProperties(bool hasBuildTargets) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Options(hasBuildTargets);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;

        private sealed class Options(bool hasBuildTargets) : AnalyzerConfigOptions
        {
            public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
                (value = hasBuildTargets && key == "build_property.RoteWeaves" ? "true" : null) is not null;
        }
    }
}
