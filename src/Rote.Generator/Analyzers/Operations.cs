using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Rote.Generator.Analyzers;

internal static class Operations
{
    /// <summary>Everything in a member's body or initializer. There is nothing for a member of another project.</summary>
    internal static IEnumerable<IOperation> OperationsOf(this Compilation compilation, ISymbol member) => member.DeclaringSyntaxReferences
        .Where(reference => compilation.ContainsSyntaxTree(reference.SyntaxTree))
        .Select(reference => reference.GetSyntax() switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            TypeDeclarationSyntax or ParameterSyntax => null,
            var body => body,
        })
        .SelectMany(node => node is null ? [] : compilation.GetSemanticModel(node.SyntaxTree).GetOperation(node).DescendantsAndSelf());
}
