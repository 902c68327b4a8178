using System.Collections.Immutable;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Rote.CodeFixes;
using Rote.Generator;
using Rote.Generator.Analyzers;

namespace Rote.Analyzers.Tests;

/// <summary>Compiles a file as an editor does, with Rote's generator and analyzers, and applies Rote's fixes to it.</summary>
internal static partial class Editor
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Collections.Immutable;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Microsoft.AspNetCore.Mvc;
        global using Microsoft.Extensions.Logging;
        global using Rote;
        """;

    private static readonly CodeFixProvider[] Fixers = [new ModifierFixes(), new SpellingFixes(), new WarningFixes()];

    private static readonly Project Empty = new AdhocWorkspace().AddProject("App", LanguageNames.CSharp)
        .WithCompilationOptions(new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary))
        .AddMetadataReferences(((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => !path.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal))
            .Append(typeof(Memo).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)))
        .AddDocument("Usings.cs", Usings).Project
        .AddAnalyzerConfigDocument(".globalconfig", SourceText.From("is_global = true\nbuild_property.RoteWeaves = true"), filePath: Path.GetFullPath(".globalconfig")).Project;

    /// <summary>Checks that a file draws <paramref name="id"/> at each <c>[|place|]</c>, and nothing else. Returns the messages.</summary>
    internal static async Task<string[]> AssertDraws(string id, string marked)
    {
        Diagnostic[] found = await Diagnose(Open(Unmark(marked)));
        IEnumerable<string> expected = Place().Matches(marked).Select((place, i) => $"{id} at {place.Index - (4 * i)}: {place.Groups[1]}");

        Assert.Equal(expected, found.Select(diagnostic => diagnostic.Id != id ? diagnostic.ToString()
            : $"{id} at {diagnostic.Location.SourceSpan.Start}: {diagnostic.Location.SourceTree.GetText().ToString(diagnostic.Location.SourceSpan)}"));
        return [.. found.Select(diagnostic => diagnostic.GetMessage(CultureInfo.InvariantCulture))];
    }

    internal static async Task AssertClean(string source) => Assert.Empty((await Diagnose(Open(source))).Select(diagnostic => diagnostic.ToString()));

    /// <summary>Checks that the fix with this title turns one file into the other, and that the result compiles clean.</summary>
    internal static async Task AssertFixes(string title, string before, string after)
    {
        Document document = Open(before);
        CodeAction fix = Assert.Single(await FindFixes(document), action => action.Title == title);

        Assert.Equal(after, await Apply(fix, document));
        await AssertClean(after);
    }

    /// <summary>Applies the fix with this title to every diagnostic of its kind at once.</summary>
    internal static async Task<string> FixAll(string title, string source)
    {
        Document document = Open(source);
        Diagnostic[] all = await Diagnose(document);
        CodeFixProvider fixer = Fixers.Single(fixer => fixer.FixableDiagnosticIds.Contains(all[0].Id));
        string kind = (await FindFixes(document)).Single(action => action.Title == title).EquivalenceKey;
        var context = new FixAllContext(document, fixer, FixAllScope.Document, kind, [all[0].Id], new Found(all), CancellationToken.None);
        return await Apply(await fixer.GetFixAllProvider().GetFixAsync(context), document);
    }

    internal static async Task<string[]> ListFixes(string source) => [.. (await FindFixes(Open(source))).Select(action => action.Title)];

    private static string Unmark(string marked) => Place().Replace(marked, "$1");

    private static Document Open(string source) => Empty.AddDocument("Program.cs", source);

    private static async Task<string> Apply(CodeAction fix, Document document)
    {
        Solution changed = Assert.IsType<ApplyChangesOperation>(Assert.Single(await fix.GetOperationsAsync(CancellationToken.None))).ChangedSolution;
        return (await changed.GetDocument(document.Id).GetTextAsync()).ToString();
    }

    /// <summary>The fixes for the first diagnostic.</summary>
    private static async Task<List<CodeAction>> FindFixes(Document document)
    {
        Diagnostic diagnostic = (await Diagnose(document))[0];
        Assert.StartsWith("ROTE", diagnostic.Id);
        List<CodeAction> actions = [];
        foreach (CodeFixProvider fixer in Fixers.Where(fixer => fixer.FixableDiagnosticIds.Contains(diagnostic.Id)))
        {
            await fixer.RegisterCodeFixesAsync(new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), CancellationToken.None));
        }

        return actions;
    }

    /// <summary>All errors and Rote's warnings. The compiler's warnings are left out, so that a sample need not use all that it declares.</summary>
    private static async Task<Diagnostic[]> Diagnose(Document document)
    {
        CSharpGeneratorDriver.Create(new MemoizeGenerator().AsSourceGenerator())
            .RunGeneratorsAndUpdateCompilation(await document.Project.GetCompilationAsync(), out Compilation compilation, out ImmutableArray<Diagnostic> failures);
        ImmutableArray<Diagnostic> all = await compilation.WithAnalyzers([new ErrorAnalyzer(), new WarningAnalyzer()], document.Project.AnalyzerOptions).GetAllDiagnosticsAsync();
        return
        [
            .. all.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error || !diagnostic.Id.StartsWith("CS", StringComparison.Ordinal))
                .Concat(failures).OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start),
        ];
    }

    [GeneratedRegex(@"\[\|(.*?)\|\]")]
    private static partial Regex Place();

    private sealed class Found(IEnumerable<Diagnostic> all) : FixAllContext.DiagnosticProvider
    {
        public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(Document document, CancellationToken cancellationToken) => Task.FromResult(all);

        public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(Project project, CancellationToken cancellationToken) => Task.FromResult(all);

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(Project project, CancellationToken cancellationToken) =>
            Task.FromResult(Enumerable.Empty<Diagnostic>());
    }
}
