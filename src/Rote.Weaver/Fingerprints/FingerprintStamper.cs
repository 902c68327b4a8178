using Rote.Shared;

namespace Rote.Weaver.Fingerprints;

/// <summary>Fills in the fingerprint of each member that persists.</summary>
internal static class FingerprintStamper
{
    internal static void Stamp(ModuleDefinition module, IReadOnlyList<Link> links)
    {
        var program = new ProgramIndex(module, links);
        foreach (Link link in links.Where(Persists))
        {
            string placeholder = WeavingContract.FingerprintPlaceholder + link.Body!.Name;
            if (link.Handle.Methods.First(method => method is { IsConstructor: true, IsStatic: true }).Body.Instructions
                .FirstOrDefault(instruction => placeholder.Equals(instruction.Operand)) is { } load)
            {
                load.Operand = Fingerprint.Of(link, program);
            }
        }
    }

    /// <summary>A quick test that spares reading every handle's code. It may say yes for another overload's sake.</summary>
    private static bool Persists(Link link)
    {
        TypeDefinition type = link.Member.DeclaringType;
        IEnumerable<ICustomAttributeProvider> declarations = link.Member switch
        {
            _ when link.Body is null => [],
            _ when link.Member.Memoize() is not null => [link.Member],
            { Name: "Get" } => type.Methods.Where(method => method.IsConstructor),
            _ => type.Properties.Where(property => property.GetMethod == link.Member),
        };
        return declarations.Any(declaration => declaration.Memoize()?.Properties.Any(setting => setting.Name == "Persist") == true);
    }
}
