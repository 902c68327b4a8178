namespace Rote.Generator.Parsing;

/// <summary>Reads and checks a use of <c>[Memoize]</c>, for the generator and the analyzers alike.</summary>
internal static class MemberParser
{
    /// <summary>Returns null for a symbol without the attribute.</summary>
    internal static MemoizedMember? Parse(ISymbol symbol, Compilation compilation)
    {
        symbol = symbol switch
        {
            IMethodSymbol { PartialDefinitionPart: { } definition } => definition,
            IPropertySymbol { PartialDefinitionPart: { } definition } => definition,
            _ => symbol,
        };
        IMethodSymbol? method = symbol is IPropertySymbol property ? property.GetMethod ?? property.SetMethod : symbol as IMethodSymbol;
        if (method is null || symbol.RoteAttribute("MemoizeAttribute") is not { } attribute)
        {
            return null;
        }

        var member = new MemoizedMember(symbol, method, attribute, compilation);
        if (!MemberRules.Check(member))
        {
            return member;
        }

        SignatureRules.Check(member);
        if (member.IsIncomplete)
        {
            return member;
        }

        SettingsParser.Parse(member);
        KeyParser.Parse(member);
        TagParser.Parse(member);
        HandleNames.Choose(member);
        if (member.IsValid)
        {
            CopyRules.Check(member);
            PersistRules.Check(member);
        }

        return member;
    }
}
