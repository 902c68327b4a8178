using Rote.Generator.Models;

namespace Rote.Generator.Parsing;

/// <summary>Describes a parameter, and decides how its argument reaches the body.</summary>
internal static class ParameterModels
{
    internal static ParameterModel Of(MemoizedMember member, IParameterSymbol parameter)
    {
        ITypeSymbol type = parameter.Type;
        bool isKeyed = member.Key.Any(part => part.Value.Inputs.Contains(Formula.InputOf(parameter.Ordinal)));
        bool isKeyedByContents = member.Key.Any(part => part is { IsWhole: true, Comparer: null } && part.Parameter.Same(parameter));
        Passing passing = type switch
        {
            _ when type.IsToken() => Passing.Token,
            _ when type.IsStackOnly() => member.Wrapper == ResultWrapper.None ? Passing.Borrowed : Passing.Copied,
            _ when isKeyedByContents && !type.WithoutNullable().IsScalar() && !type.IsString() => Passing.Owned,
            _ => Passing.AsItIs,
        };
        bool mayHoldAnything = type.TypeKind is TypeKind.TypeParameter or TypeKind.Dynamic || type.SpecialType == SpecialType.System_Object;

        return new ParameterModel(
            parameter.Name,
            member.Speller.SpellStatic(type),
            member.Speller.SpellErased(type),
            RefModifier(parameter),
            passing,
            IsLazy: (isKeyed && type.IsSequenceInterface()) || (passing == Passing.Owned && mayHoldAnything),
            parameter.IsParams,
            Default(member, parameter),
            member.Speller.SpellAttributes(parameter.GetAttributes(), SuppliesArgument),
            member.Speller.SpellAttributes(parameter.GetAttributes(), TrimAttributes.IsForTrimmer));
    }

    internal static string RefModifier(IParameterSymbol parameter) => parameter.RefKind switch
    {
        RefKind.In => "in ",
        RefKind.RefReadOnlyParameter => "ref readonly ",
        _ => "",
    };

    /// <summary>Whether a default was written with "=". One that attributes give is copied with them.</summary>
    internal static bool HasWrittenDefault(IParameterSymbol parameter) => parameter.HasExplicitDefaultValue
        && !parameter.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "OptionalAttribute");

    internal static string Default(MemoizedMember member, IParameterSymbol parameter) =>
        HasWrittenDefault(parameter) ? " = " + member.Speller.SpellConstant(parameter.ExplicitDefaultValue, parameter.Type) : "";

    private static bool SuppliesArgument(INamedTypeSymbol attribute) => attribute.IsSystem() && attribute.Name
        is "OptionalAttribute" or "DefaultParameterValueAttribute" or "DateTimeConstantAttribute" or "DecimalConstantAttribute"
        or "CallerMemberNameAttribute" or "CallerFilePathAttribute" or "CallerLineNumberAttribute" or "CallerArgumentExpressionAttribute";
}
