using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;
using Rote.Weaver;

namespace Rote.Generator.Tests.Support;

/// <summary>A compiled test program in a folder of its own, ready to be woven and run.</summary>
internal sealed class BuiltAssembly : IDisposable
{
    internal const string MappedSymbolPath = "/_/obj/App.pdb";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("rote-");

    internal BuiltAssembly(Compilation generated, DebugInformationFormat? symbols = DebugInformationFormat.PortablePdb)
    {
        using FileStream image = File.Create(ImagePath);
        using FileStream? pdb = symbols == DebugInformationFormat.PortablePdb ? File.Create(SymbolPath) : null;
        EmitResult result = generated.Emit(
            image,
            pdb,
            options: new EmitOptions(debugInformationFormat: symbols ?? DebugInformationFormat.PortablePdb, pdbFilePath: MappedSymbolPath),
            embeddedTexts: symbols is null ? null : generated.SyntaxTrees.Select(tree => EmbeddedText.FromSource(tree.FilePath, tree.GetText())));
        Assert.True(result.Success, string.Join('\n', result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)));
    }

    internal string ImagePath => PathOf("App.dll");

    internal string SymbolPath => PathOf("App.pdb");

    internal static BuiltAssembly Woven(Compilation compilation, DebugInformationFormat? symbols = DebugInformationFormat.PortablePdb)
    {
        var built = new BuiltAssembly(compilation.Generate(), symbols);
        Assert.Empty(built.Weave());
        return built;
    }

    /// <summary>Weaves a program and returns what its <c>Test.Run()</c> returns.</summary>
    internal static object? Run(Compilation compilation)
    {
        using BuiltAssembly built = Woven(compilation);
        return built.Run();
    }

    internal string PathOf(string name) => Path.Combine(_folder.FullName, name);

    internal IReadOnlyList<string> Weave(string? keyFile = null) => AssemblyWeaver.Weave(new WeavingJob(ImagePath, Compiler.ReferencePaths) { KeyFile = keyFile });

    internal Assembly Load() => new AssemblyLoadContext(null).LoadFromStream(
        new MemoryStream(File.ReadAllBytes(ImagePath)), File.Exists(SymbolPath) ? new MemoryStream(File.ReadAllBytes(SymbolPath)) : null);

    internal object? Run() => Load().GetType("Test", throwOnError: true)!.GetMethod("Run")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);

    public void Dispose() => _folder.Delete(recursive: true);
}
