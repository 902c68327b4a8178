using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Rote.Generator.Parsing;

/// <summary>Checks that the attribute is on a kind of member, in a kind of type, that can be memoized.</summary>
internal static class MemberRules
{
    /// <summary>Returns false if nothing else about the member is worth checking.</summary>
    internal static bool Check(MemoizedMember member)
    {
        if (FindMemberFault(member) is { } memberFault)
        {
            member.Report(Errors.UnsupportedMember, member.AttributeLocation, memberFault);
        }
        else if (FindTypeFault(member) is { } typeFault)
        {
            member.Report(Errors.UnsupportedType, member.AttributeLocation, typeFault);
        }
        else if (member.IsLocalFunction && !member.Method.IsStatic)
        {
            member.Report(Errors.LocalFunctionNotStatic, member.NameLocation);
        }
        else if (member.Compilation is CSharpCompilation { LanguageVersion: < LanguageVersion.CSharp13 })
        {
            member.Report(Errors.OldLanguage, member.AttributeLocation);
        }
        else
        {
            RequirePartialTypes(member);
            return true;
        }

        return false;
    }

    private static string? FindMemberFault(MemoizedMember member) => member.Symbol switch
    {
        IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } => "it is a lambda. Wrap it in Memo.Of, or make it a static local function.",
        IMethodSymbol { AssociatedSymbol: IPropertySymbol property } => $"it is an accessor. Put [Memoize] on the property '{property.Name}' itself.",
        IMethodSymbol { AssociatedSymbol: not null } => "it is an accessor of an event, and has no result. Remove [Memoize].",
        IMethodSymbol { MethodKind: MethodKind.StaticConstructor } => "it is a static constructor, which runs once anyway. Remove [Memoize].",
        IMethodSymbol method when IsOperator(method) => "it is an operator. Have it call a memoized method.",
        { IsAbstract: true } => "it is abstract, and the attribute is not inherited. Put [Memoize] on each implementation.",
        { IsExtern: true } => "it is extern. Call it from a memoized method.",
        IMethodSymbol { IsVararg: true } => "it takes __arglist. Use params.",
        IPropertySymbol { SetMethod: not null } => "it has a setter, after which the remembered value would be wrong. Make it get-only.",
        IPropertySymbol property when IsAutomatic(property) => "it is an auto-property, which computes nothing. Give it a body, or remove [Memoize].",
        _ when member.IsConstructor => FindConstructorFault(member),
        _ => null,
    };

    private static string? FindConstructorFault(MemoizedMember member)
    {
        if (member.Owner.IsAbstract)
        {
            return "its class is abstract, so Get could not create one. Put [Memoize] on a constructor of a derived class.";
        }

        bool setsRequired = member.Method.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "SetsRequiredMembersAttribute");
        ISymbol? required = member.Owner.AndBases().SelectMany(type => type.GetMembers())
            .FirstOrDefault(part => part is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });
        return required is null || setsRequired
            ? null
            : $"Get could not set the required member '{required.Name}'. Set it in the constructor and add [SetsRequiredMembers].";
    }

    private static string? FindTypeFault(MemoizedMember member)
    {
        foreach (INamedTypeSymbol type in member.Owner.AndContainers())
        {
            if (type.IsExtension)
            {
                return "it is in an extension block. Declare it as an extension method with a 'this' parameter, or have it call one.";
            }

            if (type.IsFileLocal)
            {
                return $"'{type.Name}' is file-local, so generated code cannot add to it. Make it internal.";
            }

            if (type.TypeParameters.Any(parameter => parameter.Variance != VarianceKind.None))
            {
                return $"'{type.Name}' has an 'in' or 'out' type parameter, so it cannot hold a cache. Move the member to a class.";
            }
        }

        return member.HasInstance && member.Owner.IsRefLikeType
            ? $"'{member.Owner.Name}' is a ref struct, whose value cannot be kept in a key. Make the member static."
            : null;
    }

    private static void RequirePartialTypes(MemoizedMember member)
    {
        // The class of a top-level program has no declaration, and is partial.
        SyntaxToken[] names =
        [
            .. member.Owner.AndContainers().SelectMany(type => type.DeclaringSyntaxReferences).Select(reference => reference.GetSyntax())
                .OfType<TypeDeclarationSyntax>().Where(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword)).Select(type => type.Identifier),
        ];
        if (names.Length > 0)
        {
            string types = string.Join(" and ", names.Select(name => $"'{name.ValueText}'"));
            member.Errors.Add(Diagnostic.Create(Errors.NotPartial, member.NameLocation, names.Select(name => name.GetLocation()), member.DisplayName, types));
        }
    }

    private static bool IsOperator(IMethodSymbol method) => method.MethodKind is MethodKind.UserDefinedOperator or MethodKind.Conversion
        || method.ExplicitInterfaceImplementations.Any(IsOperator);

    private static bool IsAutomatic(IPropertySymbol property) => (property.PartialImplementationPart ?? property).GetMethod?.DeclaringSyntaxReferences
        .Any(reference => reference.GetSyntax() is AccessorDeclarationSyntax { Body: null, ExpressionBody: null }) == true
        && (!property.IsPartialDefinition || property.PartialImplementationPart is not null);
}
