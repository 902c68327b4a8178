using Rote.Generator.Models;

namespace Rote.Generator.Parsing;

/// <summary>Spells the attributes that keep a memoized member working, and free of warnings, when an app is trimmed.</summary>
internal static class TrimAttributes
{
    private const string Analysis = "global::System.Diagnostics.CodeAnalysis.";

    internal static bool IsForTrimmer(INamedTypeSymbol attribute) => attribute.IsIn("System.Diagnostics.CodeAnalysis") && attribute.Name
        is "RequiresUnreferencedCodeAttribute" or "RequiresDynamicCodeAttribute" or "RequiresAssemblyFilesAttribute"
        or "UnconditionalSuppressMessageAttribute" or "DynamicallyAccessedMembersAttribute";

    internal static bool AreOn(ISymbol[] symbols) =>
        symbols.Any(symbol => symbol.GetAttributes().Any(attribute => attribute.AttributeClass is { } type && IsForTrimmer(type)));

    /// <summary>What the user told the trimmer of the body must hold where the body ends up.</summary>
    internal static string ForBody(MemoizedMember member)
    {
        IEnumerable<AttributeData> attributes = member.Symbol is IPropertySymbol
            ? member.Symbol.GetAttributes().Concat(member.Method.GetAttributes())
            : member.Symbol.GetAttributes();
        return member.Speller.SpellAttributes(attributes, attribute => IsForTrimmer(attribute) && attribute.Name != "DynamicallyAccessedMembersAttribute");
    }

    internal static string ForStub(MemoizedMember member, EquatableArray<ParameterModel> parameters)
    {
        // Keys, copies and stores read fields by reflection.
        IEnumerable<ITypeSymbol> keyed = member.Key.Where(part => part.Comparer is null && !part.Type.IsScalar() && !part.Type.IsString())
            .SelectMany(part => TypeWalk.From(part.Type, type => IsKeyedByValue(type) ? TypeWalk.StateTypes(type) : [])).Where(IsKeyedByValue);
        IEnumerable<ITypeSymbol> copied = member.Settings is { CopyResult: true } or { Persist: true } ? TypeWalk.From(member.Result, TypeWalk.StateTypes) : [];
        IEnumerable<string> kept = keyed.Concat(copied).SelectMany(Symbols.AndBases).OfType<INamedTypeSymbol>()
            .Where(type => type.TypeKind is TypeKind.Class or TypeKind.Struct && !type.IsSystem())
            .Select(KeepFields).Distinct();

        string suppression = parameters.Any(parameter => parameter.TrimAttributes.Length > 0)
            ? $"[{Analysis}UnconditionalSuppressMessage(\"Trimming\", \"IL2077\", Justification = \"Callers met the member's own annotations.\")] "
            : "";
        return string.Concat(kept) + suppression;
    }

    private static bool IsKeyedByValue(ITypeSymbol type) => type.IsRecord || type.IsValueType || type.HasOwnEquality() || TypeWalk.IsCollection(type);

    /// <summary>Names the type by a string, which works for private and open generic types too.</summary>
    private static string KeepFields(INamedTypeSymbol type)
    {
        IEnumerable<string> names = type.AndContainers().Reverse().Select(part => part.MetadataName).Prepend(type.NamespaceName());
        return $"[{Analysis}DynamicDependency({Analysis}DynamicallyAccessedMemberTypes.PublicFields | {Analysis}DynamicallyAccessedMemberTypes.NonPublicFields, "
            + $"{Names.Quote(string.Join(".", names.Where(name => name.Length > 0)))}, {Names.Quote(type.ContainingAssembly.Name)})] ";
    }
}
