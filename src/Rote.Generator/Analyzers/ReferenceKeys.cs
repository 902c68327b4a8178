using System.Collections.Immutable;
using Rote.Generator.Parsing;
using Rote.Shared;

namespace Rote.Generator.Analyzers;

/// <summary>Finds the parts of a key that are, or hold, objects with no equality but their identity.</summary>
internal static class ReferenceKeys
{
    internal static IEnumerable<Diagnostic> Find(MemoizedMember member)
    {
        foreach (KeyPart part in member.Key.Where(part => part.Comparer is null))
        {
            if (FindIn(part.Type) is not { } found)
            {
                continue;
            }

            bool isParameter = part is { IsWhole: true, Parameter: not null };
            bool canLeaveOut = isParameter && member.Attribute.Named("Key").Value is null;
            string subject = part.Function is { } function ? $"the result of '{function.Name}'" : $"'{part.Name}'";
            string advice = canLeaveOut ? "Key by its data with Key or [KeyBy], give it equality, or add [NotInKey]" : "Key by its data, or give it equality";

            var properties = ImmutableDictionary.CreateBuilder<string, string?>();
            if (KeyById(member, part) is { } template)
            {
                properties.Add(Warnings.KeyByIdProperty, template);
            }

            if (canLeaveOut)
            {
                properties.Add(Warnings.CanLeaveOutProperty, null);
            }

            if (isParameter && found.Same(part.Type) && !member.Settings.Persist)
            {
                properties.Add(Warnings.CanKeyByReferenceProperty, null);
            }

            Location location = part.Parameter is { } parameter ? member.LocationOf(parameter) : member.NameLocation;
            yield return Diagnostic.Create(
                Warnings.KeyByReference, location, properties.ToImmutable(), member.DisplayName, Relate(subject, part.Type, found), found.Display(), advice);
        }
    }

    /// <summary>The nearest type in a key that is compared by reference.</summary>
    internal static ITypeSymbol? FindIn(ITypeSymbol type) =>
        TypeWalk.From(type, static named => named.HasOwnEquality() || IsEquatable(named) ? [] : [.. TypeWalk.KeyedTypes(named), .. named.ItemTypes()])
            .FirstOrDefault(IsComparedByReference);

    internal static string Relate(string subject, ITypeSymbol type, ITypeSymbol found) => found.Same(type) ? $"{subject} is a" : $"{subject} holds a";

    private static bool IsComparedByReference(ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class, IsRecord: false, IsAnonymousType: false, SpecialType: SpecialType.None } named
        && !named.HasOwnEquality() && !IsEquatable(named) && !named.HoldsItems() && !named.Is("System.Text", "StringBuilder")
        && !(named.IsSystem() && named.Name is "ImmutableQueue" or "ImmutableStack")
        && !HasOneInstancePerValue(named);

    private static bool IsEquatable(INamedTypeSymbol type) =>
        !type.IsRecord && type.AllInterfaces.Any(candidate => candidate.Is("System", "IEquatable`1") && candidate.TypeArguments[0].Same(type));

    /// <summary>Identity is the right equality for a class with a memoized constructor, and for one whose instances are all constants.</summary>
    private static bool HasOneInstancePerValue(INamedTypeSymbol type) =>
        type.InstanceConstructors.Any(constructor => constructor.RoteAttribute("MemoizeAttribute") is not null)
        || (type.InstanceConstructors.All(constructor => constructor.DeclaredAccessibility == Accessibility.Private)
            && type.GetMembers().Any(constant => constant is IFieldSymbol or IPropertySymbol && constant.IsStatic && TypeWalk.TypeOf(constant).Same(type)));

    /// <summary>Writes the member's key as a template in which <paramref name="part"/> is replaced by its id, if it has one.</summary>
    private static string? KeyById(MemoizedMember member, KeyPart part)
    {
        string? stated = member.Attribute.Named("Key").Value as string;

        // Giving a Shared struct a Key would drop its own value from the key.
        if (part.Function is not null || (part.Parameter ?? part.Member) is null || (stated is null && member is { Settings.Shared: true, Owner.IsValueType: true }))
        {
            return null;
        }

        ISymbol? id = new[] { "Id", "ID", part.Type.Name + "Id" }
            .SelectMany(name => part.Type.MemberSources().SelectMany(source => source.GetMembers(name)))
            .FirstOrDefault(candidate => candidate is IFieldSymbol or IPropertySymbol { GetMethod: not null } && !candidate.IsStatic
                && member.Compilation.IsSymbolAccessibleWithin(candidate, member.Owner) && FindIn(TypeWalk.TypeOf(candidate)) is null);
        string template = stated ?? string.Join(":", member.Key.Where(other => other.Parameter is not null).Select(other => $"{{{other.Name}}}"));
        return id is not null && Template.TryParse(template, out IReadOnlyList<TemplatePart> pieces, out _) ? string.Concat(pieces.Select(Spell)) : null;

        string Spell(TemplatePart piece)
        {
            string path = string.Join(".", piece.Path);
            bool isThePart = path == part.Name || path == "this." + part.Name
                || (path.Equals(part.Name, StringComparison.OrdinalIgnoreCase) && member.Key.All(other => other.Name != path));
            return piece.Literal is { } literal ? literal.Replace("{", "{{").Replace("}", "}}")
                : piece.Format is { } format ? $"{{{path}:{format}}}"
                : isThePart ? $"{{{path}.{id.Name}}}"
                : $"{{{path}}}";
        }
    }
}
