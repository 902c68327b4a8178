using System.Runtime.CompilerServices;
using Rote.Generator.Models;

namespace Rote.Generator.Parsing;

/// <summary>Describes the type that a member is in.</summary>
internal static class TypeModels
{
    // Describing a type reads all of its names, so its members share one description.
    private static readonly ConditionalWeakTable<INamedTypeSymbol, TypeModel> Known = new();

    internal static TypeModel Of(MemoizedMember member) => Known.GetValue(member.Owner, owner => Describe(owner, member));

    private static TypeModel Describe(INamedTypeSymbol owner, MemoizedMember member)
    {
        INamedTypeSymbol[] nest = [.. owner.AndContainers().Reverse()];
        string space = TypeSpeller.SpellNamespace(owner.ContainingNamespace);
        string[] typeParameters = [.. nest.SelectMany(type => type.TypeParameters).Select(parameter => parameter.Name)];
        IEnumerable<string> names = owner.MemberNames.Concat(owner.GetTypeMembers().Concat(nest).Select(type => type.Name)).Concat(typeParameters);
        bool hasLayout = owner.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "StructLayoutAttribute");

        return new TypeModel(
            Id: space + string.Join("+", nest.Select(type => type.MetadataName)),
            Reference: member.Speller.Spell(owner),
            Namespace: space.TrimEnd('.'),
            Declarations: nest.Select(Declare).ToEquatable(),
            TypeParameters: typeParameters.ToEquatable(),
            Separator: new string('_', Math.Max(2, names.Max(LongestUnderscoreRun) + 1)),
            IsInterface: owner.TypeKind == TypeKind.Interface,
            CanGainFields: owner.TypeKind == TypeKind.Class && !hasLayout,
            ExternAliases: member.Compilation.References.SelectMany(reference => reference.Properties.Aliases).Where(alias => alias != "global").Distinct().ToEquatable());
    }

    private static string Declare(INamedTypeSymbol type)
    {
        string kind = type switch
        {
            { TypeKind: TypeKind.Interface } => "interface",
            { IsRecord: true } => type.IsValueType ? "record struct" : "record",
            _ => type.IsValueType ? "struct" : "class",
        };
        return $"partial {kind} {Names.Escape(type.Name)}{Names.Angled(type.TypeParameters.Select(parameter => Names.Escape(parameter.Name)))}";
    }

    private static int LongestUnderscoreRun(string name)
    {
        int longest = 0, run = 0;
        foreach (char c in name)
        {
            run = c == '_' ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        return longest;
    }
}
