using System.Collections.Immutable;
using Rote.Generator.Parsing;

namespace Rote.Generator.Analyzers;

/// <summary>Finds a cache that instances share though they should not, and one that they should share but do not.</summary>
internal static class SharedCaches
{
    private const string Mvc = "Microsoft.AspNetCore.Mvc";

    private static readonly (string Namespace, string Name)[] MadeForEachRequest =
    [
        (Mvc, "ControllerBase"), (Mvc, "ViewComponent"), (Mvc + ".RazorPages", "PageModel"), ("Microsoft.AspNetCore.SignalR", "Hub"),
    ];

    internal static IEnumerable<Diagnostic> Find(MemoizedMember member) =>
        member is { HasInstance: true, Settings.Shared: true } ? FindOmittedState(member)
        : member.IsPerInstance && member.Attribute.Named("Shared").Value is null && IsMadeForEachRequest(member.Owner) ? FindShortLivedCache(member)
        : [];

    private static IEnumerable<Diagnostic> FindOmittedState(MemoizedMember member)
    {
        // A struct's whole value may be in the key.
        if (member.Key.Any(part => part is { IsWhole: true, Parameter: null }))
        {
            return [];
        }

        var reader = new StateReader(member.Compilation, member.Owner);
        foreach (ISymbol keyed in member.Key.Select(part => part.Member ?? part.Function).OfType<ISymbol>())
        {
            reader.Ignore(keyed);
        }

        return reader.Read(member.Method).Select(read => Diagnostic.Create(Warnings.StateNotInKey, read.Location, member.DisplayName, read.State.Name));
    }

    private static IEnumerable<Diagnostic> FindShortLivedCache(MemoizedMember member)
    {
        string[] state = [.. new StateReader(member.Compilation, member.Owner).Read(member.Method).Select(read => $"'{read.State.Name}'")];

        // A helper that reads the request, such as a CurrentUser property, is memoized for that request on purpose.
        if (state.Length == 0 || member.Symbol is IMethodSymbol { DeclaredAccessibility: Accessibility.Public })
        {
            ImmutableDictionary<string, string?> none = ImmutableDictionary<string, string?>.Empty;
            yield return Diagnostic.Create(
                Warnings.CachePerRequest,
                member.NameLocation,
                state.Length == 0 ? none.Add(Warnings.CanShareProperty, null) : none,
                member.DisplayName,
                member.Owner.Name,
                state.Length == 0 ? "" : $" with {string.Join(" and ", state)} in the Key");
        }
    }

    private static bool IsMadeForEachRequest(INamedTypeSymbol type) =>
        MadeForEachRequest.Any(known => type.IsA(known.Namespace, known.Name))
        || type.GetAttributes().Any(attribute => attribute.AttributeClass?.IsA(Mvc, "ControllerAttribute") == true);
}
