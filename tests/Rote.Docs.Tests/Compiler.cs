using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Rote.Generator;

namespace Rote.Docs.Tests;

/// <summary>Compiles code as a new console project that references Rote's packages would.</summary>
internal static class Compiler
{
    private static readonly string[] Usings =
        ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading", "System.Threading.Tasks", "Rote"];

    private static readonly Assembly[] Tools =
        [typeof(MemoizeGenerator).Assembly, Assembly.LoadFrom(Path.Join(AppContext.BaseDirectory, "System.Text.Json.SourceGeneration.dll"))];

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => path != Tools[0].Location && path != typeof(Compiler).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>Returns the errors, and the warnings of Rote and of a generator or analyzer that crashed.</summary>
    public static async Task<Diagnostic[]> FindFaultsAsync(string code)
    {
        SyntaxTree tree = CSharpSyntaxTree.ParseText(code, path: "Program.cs");
        bool isProgram = tree.GetCompilationUnitRoot().Members.Any(member => member is GlobalStatementSyntax);
        Compilation compilation = CSharpCompilation.Create(
            "Sample",
            [tree, CSharpSyntaxTree.ParseText(string.Concat(Usings.Select(name => $"global using {name};")), path: "Usings.cs")],
            References,
            new(isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable));

        var properties = new BuildProperties();
        CSharpGeneratorDriver.Create(Create<IIncrementalGenerator>().Select(generator => generator.AsSourceGenerator()), optionsProvider: properties)
            .RunGeneratorsAndUpdateCompilation(compilation, out compilation, out ImmutableArray<Diagnostic> generating);
        ImmutableArray<Diagnostic> compiling = await compilation.WithAnalyzers(Create<DiagnosticAnalyzer>(), new AnalyzerOptions([], properties)).GetAllDiagnosticsAsync();
        return [.. generating, .. compiling.Where(IsFault)];
    }

    private static bool IsFault(Diagnostic diagnostic) =>
        diagnostic.Severity == DiagnosticSeverity.Error || !diagnostic.Id.StartsWith("CS", StringComparison.Ordinal);

    private static ImmutableArray<T> Create<T>() =>
    [
        .. Tools.SelectMany(tool => tool.GetExportedTypes())
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(T)))
            .Select(type => (T)Activator.CreateInstance(type)),
    ];

    /// <summary>What the package's build targets tell the compiler.</summary>
    private sealed class BuildProperties : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Values();

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;

        private sealed class Values : AnalyzerConfigOptions
        {
            public override bool TryGetValue(string key, out string value) => (value = key == "build_property.RoteWeaves" ? "true" : null) is not null;
        }
    }
}
