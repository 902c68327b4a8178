using Rote.Generator.Parsing;

namespace Rote.Generator.Analyzers;

/// <summary>The kinds of type that warnings ask about.</summary>
internal static class TypeKinds
{
    internal static bool IsDisposable(this ITypeSymbol type) =>
        type.WithoutNullable().IsA("System", "IDisposable") || type.WithoutNullable().IsA("System", "IAsyncDisposable");

    /// <summary>Whether a type holds items, unlike a query or a class that can merely be enumerated.</summary>
    internal static bool HoldsItems(this ITypeSymbol type) =>
        type.IsA("System.Collections", "ICollection")
        || type.IsA("System.Collections.Generic", "ICollection`1")
        || type.IsA("System.Collections.Generic", "IReadOnlyCollection`1");

    /// <summary>Whether a type offers a way to change its items. Read-only wrappers hide theirs, and immutable ones return a copy.</summary>
    internal static bool IsMutableCollection(this ITypeSymbol type) =>
        type is IArrayTypeSymbol
        || type.Is("System", "Memory`1")
        || (type is INamedTypeSymbol && TypeWalk.IsCollection(type) && type.MemberSources().SelectMany(source => source.GetMembers()).Any(IsMutator));

    /// <summary>The item types of a collection that is not the framework's own.</summary>
    internal static IEnumerable<ITypeSymbol> ItemTypes(this ITypeSymbol type) => type.AllInterfaces
        .Where(candidate => type.HoldsItems() && candidate.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)
        .Select(sequence => sequence.TypeArguments[0]);

    private static bool IsMutator(ISymbol member) =>
        member is { IsStatic: false, DeclaredAccessibility: Accessibility.Public }
            and (IMethodSymbol { Name: "Add" or "Clear", ReturnsVoid: true } or IPropertySymbol { IsIndexer: true, SetMethod.DeclaredAccessibility: Accessibility.Public });
}
