using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Rote.Generator.Parsing;

/// <summary>Names a member's handle, and checks that the names which the attribute adds are free.</summary>
internal static class HandleNames
{
    internal static string SimpleName(ISymbol symbol) => (InterfaceMember(symbol) ?? symbol) switch
    {
        IMethodSymbol { MethodKind: MethodKind.Constructor } => "Get",
        IPropertySymbol { IsIndexer: true } => "Item",
        var named => named.Name.Substring(named.Name.LastIndexOf('.') + 1),
    };

    /// <summary>The member that an explicit implementation implements.</summary>
    internal static ISymbol? InterfaceMember(ISymbol symbol) => symbol switch
    {
        IMethodSymbol { ExplicitInterfaceImplementations: [var method, ..] } => method,
        IPropertySymbol { ExplicitInterfaceImplementations: [var property, ..] } => property,
        _ => null,
    };

    internal static void Choose(MemoizedMember member)
    {
        if (member.IsLocalFunction)
        {
            member.Stem = member.Name;
            return;
        }

        member.Stem = StemOf(member.Symbol);
        string handle = member.Stem + "Cache";
        if ((FindTaker(member, handle) ?? FindTaker(member, "get_" + handle) ?? FindRival(member)) is { } taker)
        {
            member.Report(Errors.NameTaken, member.NameLocation, handle, taker);
        }
        else if (member.IsConstructor && FindTakerOfGet(member) is { } takerOfGet)
        {
            member.Report(Errors.NameTaken, member.NameLocation, "Get", takerOfGet);
        }

        if (member.Settings.Name is { } name && Overloads(member.Symbol).Where(other => StemOf(other) == member.Stem)
            .Select(other => Memoize(other)!.Named("Name").Value).FirstOrDefault(other => other is not null && !other.Equals(name)) is { } otherName)
        {
            member.Report(Errors.Conflict, member.LocationOf("Name"), $"overloads share one handle, and another one names it \"{otherName}\". Use one Name.");
        }
    }

    private static string StemOf(ISymbol symbol)
    {
        string stem = SimpleName(symbol);
        if (InterfaceMember(symbol)?.ContainingType is { } declarer)
        {
            // The interface's name is added only where another memoized member has the same simple name.
            INamedTypeSymbol?[] declarers =
            [
                .. symbol.ContainingType.GetMembers().Where(other => SimpleName(other) == stem && Memoize(other) is not null)
                    .Select(other => InterfaceMember(other)?.ContainingType).Distinct<INamedTypeSymbol?>(SymbolEqualityComparer.Default),
            ];
            int namesakes = declarers.TakeWhile(other => !declarer.Same(other)).Count(other => other?.Name == declarer.Name);
            stem = declarers.Length == 1 ? stem : $"{declarer.Name}{stem}{(namesakes == 0 ? "" : namesakes + 1)}";
        }

        // One property cannot be both static and not.
        return IsPerInstance(symbol) && Overloads(symbol).Any(other => !IsPerInstance(other)) ? stem + "Instance" : stem;
    }

    private static string? FindTaker(MemoizedMember member, string name)
    {
        INamedTypeSymbol owner = member.Owner;
        if (owner.Name == name)
        {
            return "the type itself";
        }

        if (owner.TypeParameters.Any(parameter => parameter.Name == name))
        {
            return "a type parameter";
        }

        if (owner.InstanceConstructors.Any(constructor => constructor.Parameters.Any(parameter => parameter.Name == name)
            && constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax)))
        {
            return "a parameter of the primary constructor";
        }

        return owner.MemberSources().SelectMany(type => type.GetMembers(name))
            .Where(other => !GeneratedCode.Declares((other as IMethodSymbol)?.AssociatedSymbol ?? other))
            .Where(other => member.Compilation.IsSymbolAccessibleWithin(other, owner))
            .Select(Describe).FirstOrDefault();
    }

    /// <summary>Finds a memoized member that is no overload of this one and would have the same handle.</summary>
    private static string? FindRival(MemoizedMember member) => member.Stem == member.Symbol.Name
        ? null
        : member.Owner.GetMembers(member.Stem).Where(other => Memoize(other) is not null).Select(other => $"the handle of {Describe(other)}").FirstOrDefault();

    private static string? FindTakerOfGet(MemoizedMember member)
    {
        bool Clashes(ISymbol other) => other is not IMethodSymbol method
            || (method.Arity == 0 && method.Parameters.Select(Signature).SequenceEqual(member.Method.Parameters.Select(Signature)));
        (string, bool) Signature(IParameterSymbol parameter) => (member.Speller.SpellErased(parameter.Type), parameter.RefKind == RefKind.None);

        return member.Owner.Name == "Get" || member.Owner.TypeParameters.Any(parameter => parameter.Name == "Get")
            ? "the type, or a type parameter,"
            : member.Owner.GetMembers("Get").Where(other => !GeneratedCode.Declares(other) && Clashes(other)).Select(Describe).FirstOrDefault();
    }

    private static IEnumerable<ISymbol> Overloads(ISymbol symbol) => symbol.ContainingType.GetMembers(symbol.Name).Where(other => Memoize(other) is not null);

    private static bool IsPerInstance(ISymbol symbol) => MemoizedMember.HasCachePerInstance(symbol, Memoize(symbol)!);

    private static AttributeData? Memoize(ISymbol symbol) => symbol.RoteAttribute("MemoizeAttribute");

    private static string Describe(ISymbol symbol) => $"'{symbol.ContainingType.Name}.{symbol.Name}'";
}
