using System.Collections.Immutable;

namespace Rote.Generator.Parsing;

/// <summary>Spells types so that they mean the same in a generated file, whatever names are in scope there.</summary>
internal sealed class TypeSpeller
{
    private readonly Compilation _compilation;
    private readonly ImmutableArray<ITypeParameterSymbol> _methodParameters;
    private readonly List<string> _methodParameterNames = [];

    internal TypeSpeller(Compilation compilation, INamedTypeSymbol owner, ImmutableArray<ITypeParameterSymbol> methodParameters)
    {
        _compilation = compilation;
        _methodParameters = methodParameters;

        // An inner type parameter may hide an outer one, and a stub needs both.
        foreach (ITypeParameterSymbol parameter in methodParameters)
        {
            _methodParameterNames.Add(Names.Unique(parameter.Name, name => MayBeGenerated(name) || _methodParameterNames.Contains(name)
                || owner.AndContainers().Any(type => type.TypeParameters.Any(outer => outer.Name == name))));
        }
    }

    internal IReadOnlyList<string> MethodTypeParameters => _methodParameterNames;

    internal string Spell(ITypeSymbol type) => Spell(type, erase: false);

    /// <summary>Spells <c>dynamic</c> as <c>object</c>, so that a call with such an argument is bound at compile time.</summary>
    internal string SpellStatic(ITypeSymbol type) => type.TypeKind == TypeKind.Dynamic ? "object?" : Spell(type);

    /// <summary>Spells only what tells overloads apart: no annotations, element names or type parameter names.</summary>
    internal string SpellErased(ITypeSymbol type) => Spell(type, erase: true);

    /// <summary>Spells what follows "where T :", or nothing.</summary>
    internal string SpellConstraints(ITypeParameterSymbol parameter)
    {
        // An override may inherit constraints that C# cannot state, such as a sealed class.
        ITypeSymbol[] types =
        [
            .. parameter.ConstraintTypes.Where(CanBeConstraint).Where(type => !parameter.IsValueType || type.TypeKind != TypeKind.Class || type.SpecialType == SpecialType.System_Enum)
                .OrderByDescending(type => type.TypeKind == TypeKind.Class),
        ];
        bool hasClass = types.Any(type => type.TypeKind == TypeKind.Class && type.SpecialType != SpecialType.System_Enum);
        string? kind = parameter switch
        {
            { HasUnmanagedTypeConstraint: true } => "unmanaged",
            { IsValueType: true } => "struct",
            { IsReferenceType: true } when !hasClass && (parameter.HasReferenceTypeConstraint || types.Length < parameter.ConstraintTypes.Length) =>
                parameter.ReferenceTypeConstraintNullableAnnotation == NullableAnnotation.Annotated ? "class?" : "class",
            { HasNotNullConstraint: true } => "notnull",
            _ => null,
        };
        string?[] all =
        [
            kind,
            .. types.Select(Spell),
            parameter is { HasConstructorConstraint: true, IsValueType: false } ? "new()" : null,
            parameter.AllowsRefLikeType ? "allows ref struct" : null,
        ];
        return string.Join(", ", all.Where(constraint => constraint is not null));
    }

    private static bool MayBeGenerated(string name) =>
        name == "For" || (name.Contains("__") && name[name.Length - 1] != '_');

    private static bool CanBeConstraint(ITypeSymbol type) => type.TypeKind is TypeKind.Interface or TypeKind.TypeParameter
        || type is { TypeKind: TypeKind.Class, IsSealed: false, SpecialType: not (SpecialType.System_Object or SpecialType.System_ValueType or SpecialType.System_Array) };

    private string Spell(ITypeSymbol type, bool erase)
    {
        string name = type switch
        {
            IArrayTypeSymbol array => SpellArray(array, erase),
            ITypeParameterSymbol parameter => SpellTypeParameter(parameter, erase),
            INamedTypeSymbol named => Keyword(named.SpecialType) ?? SpellNamed(named, erase),
            { TypeKind: TypeKind.Dynamic } => erase ? "object" : "dynamic",
            _ => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat),
        };
        return !erase && IsAnnotated(type) ? name + "?" : name;
    }

    private string SpellArray(IArrayTypeSymbol array, bool erase)
    {
        // Ranks read from the outside in, until an annotation starts the order afresh.
        string ranks = "";
        ITypeSymbol item = array;
        do
        {
            var level = (IArrayTypeSymbol)item;
            ranks += $"[{new string(',', level.Rank - 1)}]";
            item = level.ElementType;
        }
        while (item is IArrayTypeSymbol && (erase || !IsAnnotated(item)));
        return Spell(item, erase) + ranks;
    }

    private string SpellTypeParameter(ITypeParameterSymbol parameter, bool erase)
    {
        int index = _methodParameters.IndexOf(parameter, 0, SymbolEqualityComparer.Default);
        return index < 0 ? Names.Escape(parameter.Name) : erase ? $"!!{index}" : Names.Escape(_methodParameterNames[index]);
    }

    private string SpellNamed(INamedTypeSymbol type, bool erase)
    {
        if (type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T && !type.IsUnboundGenericType)
        {
            return Spell(type.TypeArguments[0], erase) + "?";
        }

        if (type is { IsTupleType: true, IsUnboundGenericType: false, TupleElements.Length: > 1 })
        {
            IEnumerable<string> elements = type.TupleElements.Select(element =>
                Spell(element.Type, erase) + (!erase && element.IsExplicitlyNamedTupleElement ? " " + Names.Escape(element.Name) : ""));
            return $"({string.Join(", ", elements)})";
        }

        string container = type.ContainingType is { } outer ? SpellNamed(outer, erase) + "." : $"{AliasOf(type)}::{SpellNamespace(type.ContainingNamespace)}";
        string arguments = type.Arity == 0 ? ""
            : type.IsUnboundGenericType ? $"<{new string(',', type.Arity - 1)}>"
            : Names.Angled(type.TypeArguments.Select(argument => Spell(argument, erase)));
        return container + Names.Escape(type.Name) + arguments;
    }

    private string AliasOf(INamedTypeSymbol type) =>
        type.ContainingAssembly is { } assembly && _compilation.GetMetadataReference(assembly)?.Properties.Aliases is [var alias, ..] aliases
        && !aliases.Contains("global") ? alias : "global";

    /// <summary>Spells a namespace with a dot after it, or nothing for the global one.</summary>
    internal static string SpellNamespace(INamespaceSymbol? space) =>
        space is null or { IsGlobalNamespace: true } ? "" : $"{SpellNamespace(space.ContainingNamespace)}{Names.Escape(space.Name)}.";

    private static bool IsAnnotated(ITypeSymbol type) => type is { NullableAnnotation: NullableAnnotation.Annotated, IsValueType: false };

    private static string? Keyword(SpecialType type) => type switch
    {
        SpecialType.System_Object => "object",
        SpecialType.System_String => "string",
        SpecialType.System_Boolean => "bool",
        SpecialType.System_Char => "char",
        SpecialType.System_Byte => "byte",
        SpecialType.System_Int32 => "int",
        SpecialType.System_Int64 => "long",
        SpecialType.System_Single => "float",
        SpecialType.System_Double => "double",
        SpecialType.System_Decimal => "decimal",
        _ => null,
    };
}
