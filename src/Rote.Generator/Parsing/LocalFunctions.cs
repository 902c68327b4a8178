using Microsoft.CodeAnalysis.CSharp.Syntax;
using Rote.Generator.Models;
using Rote.Shared;

namespace Rote.Generator.Parsing;

/// <summary>Identifies local functions, whose names in metadata end in ordinals that only the compiler knows.</summary>
internal static class LocalFunctions
{
    /// <summary>The member in whose body or initializer a local function stands.</summary>
    internal static ISymbol OuterMember(ISymbol function) =>
        function.ContainingSymbol is ITypeSymbol ? function : OuterMember(function.ContainingSymbol);

    internal static string OuterMethodName(IMethodSymbol function) => OuterMember(function) switch
    {
        IMethodSymbol method => method.MetadataName,
        var initialized => initialized.IsStatic ? ".cctor" : ".ctor",
    };

    /// <summary>The declarations that have the function's name and stand in the same member, itself included.</summary>
    internal static IEnumerable<SyntaxNode> Namesakes(IMethodSymbol function)
    {
        SyntaxNode declaration = function.DeclaringSyntaxReferences[0].GetSyntax();
        SyntaxNode scope = declaration.Ancestors().First(node => node is (MemberDeclarationSyntax and not GlobalStatementSyntax) or CompilationUnitSyntax);
        return scope.DescendantNodes(node => node == scope || node is not (BaseTypeDeclarationSyntax or BaseNamespaceDeclarationSyntax))
            .Where(node => node is LocalFunctionStatementSyntax local && local.Identifier.ValueText == function.Name);
    }

    internal static LocalFunctionModel Describe(MemoizedMember member)
    {
        IEnumerable<object?> values = member.Attribute.NamedArguments.SelectMany(argument => Flatten(argument.Value).Prepend(argument.Key))
            .Concat(member.Method.Parameters.SelectMany(parameter => parameter.GetAttributes()
                .Where(attribute => attribute.AttributeClass?.IsIn("Rote") == true)
                .SelectMany(attribute => attribute.ConstructorArguments.SelectMany(Flatten).Prepend(attribute.AttributeClass!.Name))
                .Prepend(parameter.Name)));
        return new LocalFunctionModel(WeavingContract.SpellSettings(values));
    }

    private static IEnumerable<object?> Flatten(TypedConstant constant) => constant switch
    {
        { IsNull: true } => [null],
        { Kind: TypedConstantKind.Array } => constant.Values.SelectMany(Flatten),
        { Value: ITypeSymbol type } => [type.MetadataName],
        _ => [constant.Value],
    };
}
