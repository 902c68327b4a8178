namespace Rote.Generator.Parsing;

/// <summary>The kinds of type that keys and calls treat specially.</summary>
internal static class TypeFacts
{
    private static readonly string[] ScalarStructs = ["Guid", "TimeSpan", "DateTimeOffset", "DateOnly", "TimeOnly", "Half", "Int128", "UInt128"];

    /// <summary>Whether the runtime's <c>Scalar&lt;T&gt;</c> can hold it.</summary>
    internal static bool IsScalar(this ITypeSymbol type) =>
        type.SpecialType is (>= SpecialType.System_Boolean and <= SpecialType.System_Double)
            or SpecialType.System_IntPtr or SpecialType.System_UIntPtr or SpecialType.System_DateTime
        || type.TypeKind == TypeKind.Enum
        || (type.IsValueType && ScalarStructs.Contains(type.MetadataName) && type.IsIn("System"));

    internal static bool IsString(this ITypeSymbol type) => type.SpecialType == SpecialType.System_String;

    internal static bool IsToken(this ITypeSymbol type) => type.WithoutNullable().Is("System.Threading", "CancellationToken");

    internal static bool IsPointer(this ITypeSymbol type) => type.Mentions().Any(part => part.TypeKind is TypeKind.Pointer or TypeKind.FunctionPointer);

    internal static bool IsStackOnly(this ITypeSymbol type) => type.IsRefLikeType || type is ITypeParameterSymbol { AllowsRefLikeType: true };

    internal static bool IsAwaitable(this ITypeSymbol type) => type.WithoutNullable().AndBases().Any(part => !part.GetMembers("GetAwaiter").IsEmpty);

    internal static bool IsSequenceInterface(this ITypeSymbol type) =>
        type.OriginalDefinition.SpecialType is SpecialType.System_Collections_IEnumerable or SpecialType.System_Collections_Generic_IEnumerable_T;

    internal static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable ? nullable.TypeArguments[0] : type;

    /// <summary>The item type of a span, or null for any other type.</summary>
    internal static ITypeSymbol? SpanItem(this ITypeSymbol type) =>
        type.Is("System", "Span`1") || type.Is("System", "ReadOnlySpan`1") ? ((INamedTypeSymbol)type).TypeArguments[0] : null;

    /// <summary>Whether a type has an <c>Equals</c> that its author wrote.</summary>
    internal static bool HasOwnEquality(this ITypeSymbol type) => type.AndBases()
        .TakeWhile(part => part.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType))
        .Any(part => part.GetMembers("Equals").Any(equals => !equals.IsStatic && !equals.IsImplicitlyDeclared && !IsCompilerGenerated(equals)));

    /// <summary>Whether all code that can see <paramref name="owner"/> can also name this type.</summary>
    internal static bool IsVisibleWith(this ITypeSymbol type, INamedTypeSymbol owner) => type.Mentions().OfType<INamedTypeSymbol>()
        .SelectMany(Symbols.AndContainers)
        .All(part => part.DeclaredAccessibility is Accessibility.Public or Accessibility.Internal
            || owner.AndContainers().Any(part.OriginalDefinition.Same));

    private static bool IsCompilerGenerated(ISymbol symbol) =>
        symbol.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "CompilerGeneratedAttribute");
}
