using Rote.Generator.Parsing;

namespace Rote.Generator.Analyzers;

/// <summary>Finds a result through which one caller could change what the others see.</summary>
internal static class MutableResults
{
    internal static IEnumerable<Diagnostic> Find(MemoizedMember member)
    {
        // Tuples and collections are searched. The user's own types are not: a list in an entity is rarely a mistake.
        if (member is { IsConstructor: false, Settings.CopyResult: null }
            && TypeWalk.From(member.Result, static _ => []).FirstOrDefault(TypeKinds.IsMutableCollection) is { } collection)
        {
            yield return Diagnostic.Create(Warnings.MutableResult, member.NameLocation, member.DisplayName, collection.Display());
        }
    }
}
