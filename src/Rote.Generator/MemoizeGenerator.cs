using Microsoft.CodeAnalysis.CSharp.Syntax;
using Rote.Generator.Emit;
using Rote.Generator.Models;
using Rote.Generator.Parsing;

namespace Rote.Generator;

/// <summary>Writes a handle and a stub for each valid <c>[Memoize]</c> member. <see cref="ErrorAnalyzer"/> reports the others.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class MemoizeGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<Declaration> members = context.SyntaxProvider
            .ForAttributeWithMetadataName(
                "Rote.MemoizeAttribute",
                static (node, _) => node is MemberDeclarationSyntax or LocalFunctionStatementSyntax,
                static (target, _) => ToDeclaration(target))
            .Where(static member => member is not null)!;
        var allMembers = members.Collect();

        // Each file hangs on its first member, not on its place in a list, so a new file moves no other.
        IncrementalValuesProvider<FileModel> files = members
            .Combine(allMembers.Select(static (all, _) => FileLayout.ByFirstMember(all)))
            .Select(static (pair, _) => pair.Right.TryGetValue(pair.Left, out FileModel? file) ? file : null)
            .Where(static file => file is not null)!;
        context.RegisterSourceOutput(files, static (output, file) => output.AddSource(file.HintName, FileEmitter.Emit(file)));

        IncrementalValueProvider<StartupModel> startup = allMembers
            .Combine(context.CompilationProvider.Select(static (compilation, _) => ReferencesSqlite(compilation)))
            .Select(static (pair, _) => new StartupModel(pair.Left.Length > 0, pair.Right, pair.Left.Any(member => member.Model.IsStoredDependent)));
        context.RegisterSourceOutput(startup, static (output, model) =>
        {
            if (model.HasMembers || model.ReferencesSqlite)
            {
                output.AddSource("Startup" + GeneratedCode.FileSuffix, StartupEmitter.Emit(model));
            }
        });
    }

    private static Declaration? ToDeclaration(GeneratorAttributeSyntaxContext target)
    {
        // "[method: Memoize]" on a type means its primary constructor.
        ISymbol? symbol = target.TargetSymbol is INamedTypeSymbol type
            ? type.InstanceConstructors.FirstOrDefault(constructor => constructor.GetAttributes().Contains(target.Attributes[0]))
            : target.TargetSymbol;
        return symbol is not null && MemberParser.Parse(symbol, target.SemanticModel.Compilation) is { IsValid: true } member
            ? new Declaration(ModelBuilder.Build(member), target.TargetNode.SyntaxTree.FilePath, target.TargetNode.SpanStart)
            : null;
    }

    private static bool ReferencesSqlite(Compilation compilation) =>
        compilation.ReferencedAssemblyNames.Any(assembly => assembly.Name == "Rote.Sqlite");
}
