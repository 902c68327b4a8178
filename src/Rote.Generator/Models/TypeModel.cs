namespace Rote.Generator.Models;

/// <summary>A type that has memoized members.</summary>
/// <param name="Id">Its full name in metadata.</param>
/// <param name="Reference">Its full name in C#.</param>
/// <param name="Namespace">Its namespace, or nothing for the global one.</param>
/// <param name="Declarations">The headers that reopen it, outermost first.</param>
/// <param name="TypeParameters">Its type parameters and those of the types around it.</param>
/// <param name="Separator">More underscores than any of its names has in a row, so that a name with it is free.</param>
/// <param name="IsInterface">Whether it is an interface.</param>
/// <param name="CanGainFields">Whether an instance field may be added to it.</param>
/// <param name="ExternAliases">The aliases of the compilation's references.</param>
internal sealed record TypeModel(
    string Id,
    string Reference,
    string Namespace,
    EquatableArray<string> Declarations,
    EquatableArray<string> TypeParameters,
    string Separator,
    bool IsInterface,
    bool CanGainFields,
    EquatableArray<string> ExternAliases);
