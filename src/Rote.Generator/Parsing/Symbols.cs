namespace Rote.Generator.Parsing;

/// <summary>Small questions about symbols.</summary>
internal static class Symbols
{
    internal static AttributeData? RoteAttribute(this ISymbol symbol, string name)
    {
        foreach (AttributeData attribute in symbol.GetAttributes())
        {
            if (attribute.AttributeClass.Is("Rote", name))
            {
                return attribute;
            }
        }

        return null;
    }

    /// <summary>The value of a named argument; null in every respect if it was not given.</summary>
    internal static TypedConstant Named(this AttributeData attribute, string name)
    {
        foreach (KeyValuePair<string, TypedConstant> argument in attribute.NamedArguments)
        {
            if (argument.Key == name)
            {
                return argument.Value;
            }
        }

        return default;
    }

    internal static bool Is(this ITypeSymbol? type, string space, string metadataName) => type?.MetadataName == metadataName && type.IsIn(space);

    /// <summary>Whether a symbol is declared directly in a namespace.</summary>
    internal static bool IsIn(this ISymbol symbol, string space) => symbol.ContainingType is null && symbol.NamespaceName() == space;

    internal static string NamespaceName(this ISymbol symbol) => symbol.ContainingNamespace switch
    {
        null or { IsGlobalNamespace: true } => "",
        { ContainingNamespace.IsGlobalNamespace: true } outermost => outermost.Name,
        var inner => $"{inner.NamespaceName()}.{inner.Name}",
    };

    internal static bool IsSystem(this ISymbol symbol) => (symbol.NamespaceName() + ".").StartsWith("System.", StringComparison.Ordinal);

    internal static bool Same(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    internal static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? current = type; current is not null; current = current.ContainingType)
        {
            yield return current;
        }
    }

    internal static IEnumerable<ITypeSymbol> AndBases(this ITypeSymbol type)
    {
        for (ITypeSymbol? current = type; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    /// <summary>The types whose members a value of this type has, nearest first.</summary>
    internal static IEnumerable<ITypeSymbol> MemberSources(this ITypeSymbol type) => type switch
    {
        ITypeParameterSymbol parameter => parameter.ConstraintTypes.SelectMany(MemberSources),
        { TypeKind: TypeKind.Interface } => [type, .. type.AllInterfaces],
        _ => type.AndBases(),
    };

    /// <summary>Whether a type is, derives from or implements the named one.</summary>
    internal static bool IsA(this ITypeSymbol type, string space, string metadataName) => type is ITypeParameterSymbol parameter
        ? parameter.ConstraintTypes.Any(constraint => constraint.IsA(space, metadataName))
        : type.AndBases().Concat(type.AllInterfaces).Any(candidate => candidate.Is(space, metadataName));

    /// <summary>The type and every type that its name mentions.</summary>
    internal static IEnumerable<ITypeSymbol> Mentions(this ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => array.ElementType.Mentions().Prepend(type),
        INamedTypeSymbol { IsGenericType: true } named => named.AndContainers().SelectMany(part => part.TypeArguments).SelectMany(Mentions).Prepend(type),
        _ => [type],
    };

    internal static string Display(this ITypeSymbol type) => type.WithNullableAnnotation(NullableAnnotation.None).ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
}
