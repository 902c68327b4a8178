using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;

namespace Rote.Generator.Parsing;

/// <summary>Spells constants and attributes in C#.</summary>
internal static class Literals
{
    internal static string SpellConstant(this TypeSpeller speller, object? value, ITypeSymbol type)
    {
        string literal = value switch
        {
            null => "default",
            string text => Names.Quote(text),
            char c => SymbolDisplay.FormatLiteral(c, quote: true),
            bool flag => flag ? "true" : "false",
            float number => SpellReal(number, "float", number.ToString("G9", CultureInfo.InvariantCulture) + "F"),
            double number => SpellReal(number, "double", number.ToString("G17", CultureInfo.InvariantCulture) + "D"),
            decimal number => number.ToString(CultureInfo.InvariantCulture) + "M",
            int number => number.ToString(CultureInfo.InvariantCulture),
            ITypeSymbol named => $"typeof({speller.Spell(named)})",
            _ => $"(global::System.{value.GetType().Name})({Convert.ToString(value, CultureInfo.InvariantCulture)})",
        };
        return value is not null && type.WithoutNullable() is { TypeKind: TypeKind.Enum } choice ? $"({speller.Spell(choice)})({literal})" : literal;
    }

    /// <summary>Spells each chosen attribute of a symbol, with a space after it.</summary>
    internal static string SpellAttributes(this TypeSpeller speller, IEnumerable<AttributeData> attributes, Func<INamedTypeSymbol, bool> isChosen) =>
        string.Concat(attributes.Where(attribute => attribute is { AttributeClass: { } type, AttributeConstructor: not null } && isChosen(type)).Select(attribute =>
        {
            IEnumerable<string> arguments = attribute.ConstructorArguments.Select(speller.SpellArgument)
                .Concat(attribute.NamedArguments.Select(argument => $"{argument.Key} = {speller.SpellArgument(argument.Value)}"));
            return $"[{speller.Spell(attribute.AttributeClass!)}({string.Join(", ", arguments)})] ";
        }));

    private static string SpellArgument(this TypeSpeller speller, TypedConstant argument) =>
        argument.IsNull || argument.Kind == TypedConstantKind.Array ? "null" : speller.SpellConstant(argument.Value, argument.Type!);

    private static string SpellReal(double number, string type, string digits) => number switch
    {
        double.NaN => type + ".NaN",
        double.PositiveInfinity => type + ".PositiveInfinity",
        double.NegativeInfinity => type + ".NegativeInfinity",

        // .NET Framework, where an editor may run this, prints negative zero without its sign.
        0 when BitConverter.DoubleToInt64Bits(number) < 0 => "-" + digits.TrimStart('-'),
        _ => digits,
    };
}
