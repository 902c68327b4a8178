namespace Rote.Generator.Parsing;

/// <summary>Visits the types that a value may hold.</summary>
internal static class TypeWalk
{
    // A generic type can mention ever larger versions of itself.
    private const int MostTypes = 500;

    /// <summary>Lists a type and those inside it, nearest first. The items of arrays and of the framework's containers always count.</summary>
    /// <param name="root">The type of the value.</param>
    /// <param name="members">The types of the members to follow in a type that is not the framework's.</param>
    internal static IEnumerable<ITypeSymbol> From(ITypeSymbol root, Func<INamedTypeSymbol, IEnumerable<ITypeSymbol>> members)
    {
        var seen = new HashSet<ITypeSymbol>(SymbolEqualityComparer.Default) { root };
        var waiting = new Queue<ITypeSymbol>([root]);
        while (waiting.Count > 0)
        {
            ITypeSymbol type = waiting.Dequeue();
            yield return type;

            IEnumerable<ITypeSymbol> inside = type switch
            {
                IArrayTypeSymbol array => [array.ElementType],
                INamedTypeSymbol named when named.IsSystem() => IsContainer(named) ? named.TypeArguments : [],
                INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } named => members(named),
                _ => [],
            };
            foreach (ITypeSymbol next in inside.Where(next => seen.Count < MostTypes && seen.Add(next)))
            {
                waiting.Enqueue(next);
            }
        }
    }

    /// <summary>The instance fields of a type and its bases. For another assembly's type, properties stand in for the fields that cannot be seen.</summary>
    internal static IEnumerable<ISymbol> State(INamedTypeSymbol type) => type.AndBases().TakeWhile(part => !part.IsSystem())
        .SelectMany(part => part.GetMembers().Where(candidate => candidate is IFieldSymbol
            || (candidate is IPropertySymbol { IsIndexer: false, SetMethod: not null } && part.DeclaringSyntaxReferences.IsEmpty)))
        .Where(candidate => !candidate.IsStatic && !GeneratedCode.Declares(candidate));

    internal static IEnumerable<ITypeSymbol> StateTypes(INamedTypeSymbol type) => State(type).Select(TypeOf)
        .Concat(type.AndBases().Where(part => part.IsSystem()).Take(1).Where(IsCollection));

    /// <summary>The types that a key reads inside a value: those of a record's or plain struct's fields, or a collection's items.</summary>
    internal static IEnumerable<ITypeSymbol> KeyedTypes(INamedTypeSymbol type) => IsKeyedByMembers(type) ? StateTypes(type) : [];

    internal static bool IsKeyedByMembers(ITypeSymbol type) => (type.IsRecord || type.TypeKind == TypeKind.Struct) && !type.HasOwnEquality();

    internal static bool IsCollection(ITypeSymbol type) => type.IsA("System.Collections", "IEnumerable");

    internal static ITypeSymbol TypeOf(ISymbol value) => value is IFieldSymbol field ? field.Type : ((IPropertySymbol)value).Type;

    private static bool IsContainer(INamedTypeSymbol type) => type.IsGenericType && (type.IsValueType || type.Name == "Tuple" || IsCollection(type));
}
