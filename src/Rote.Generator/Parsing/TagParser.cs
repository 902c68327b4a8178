using System.Text;
using Rote.Generator.Models;
using Rote.Shared;

namespace Rote.Generator.Parsing;

/// <summary>Turns <c>Tags</c> into expressions that give the same text in every culture.</summary>
internal static class TagParser
{
    internal static void Parse(MemoizedMember member)
    {
        if (member.Attribute.Named("Tags") is not { Kind: TypedConstantKind.Array, IsNull: false } tags)
        {
            return;
        }

        for (int i = 0; i < tags.Values.Length; i++)
        {
            var binder = new TemplateBinder(member, "Tags", i);
            if (binder.Parse(tags.Values[i].Value as string ?? "") is { } parts)
            {
                member.Tags.Add(ToFormula(binder, parts));
            }
        }
    }

    internal static Formula Format(string format, IEnumerable<Formula> values) =>
        Formula.Join(", ", [.. values.Select(value => value.Between("(object?)", ""))])
            .Between($"string.Format(global::System.Globalization.CultureInfo.InvariantCulture, {Names.Quote(format)}, new object?[] {{ ", " })");

    private static Formula ToFormula(TemplateBinder binder, IReadOnlyList<TemplatePart> parts)
    {
        if (parts is [{ Literal: { } constant }])
        {
            return Formula.Code(Names.Quote(constant));
        }

        var format = new StringBuilder();
        var values = new List<Formula>();
        foreach (TemplatePart part in parts)
        {
            if (part.Literal is { } literal)
            {
                format.Append(Formula.Code(literal).Pattern);
            }
            else if (binder.Bind(part) is { } value)
            {
                if (!HasText(value.Type))
                {
                    binder.Fail($"{{{value.Root.Name}{value.Path}}} is a '{value.Type.Display()}', which has no text of its own. Name one of its members, or tag from the body with Memo.Current.Tag.");
                }

                format.Append('{').Append(values.Count).Append(part.Format is null ? "" : ":" + part.Format).Append('}');
                values.Add(value.Type.IsStackOnly() ? value.Value.Then(".ToString()") : value.Value);
            }
        }

        return Format(format.ToString(), values);
    }

    private static bool HasText(ITypeSymbol type) => type.WithoutNullable() switch
    {
        var span when span.IsStackOnly() => span.SpanItem()?.SpecialType == SpecialType.System_Char,
        var token when token.IsToken() => false,
        { TypeKind: TypeKind.Interface } sequence => !sequence.IsA("System.Collections", "IEnumerable"),
        { TypeKind: TypeKind.TypeParameter or TypeKind.Dynamic } or { IsAbstract: true } or { SpecialType: SpecialType.System_Object } => true,
        var other => other.IsA("System", "IFormattable") || other.AndBases()
            .TakeWhile(part => part.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType))
            .Any(part => part.GetMembers("ToString").Any(method => method.IsOverride)),
    };
}
