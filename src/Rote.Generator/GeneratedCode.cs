namespace Rote.Generator;

/// <summary>Spellings that the parser and the emitters share.</summary>
internal static class GeneratedCode
{
    internal const string FileSuffix = ".Rote.g.cs";

    /// <summary>An alias of the runtime's namespace. What comes before <c>::</c> can only be an alias, so no user's name hides it.</summary>
    internal const string RuntimeAlias = "__Rote";

    internal const string Runtime = RuntimeAlias + "::";

    /// <summary>Lists a cache in the assembly's metadata, where Rote.Hosting checks configured names.</summary>
    internal static string DeclareCache(string name) => $"[assembly: global::System.Reflection.AssemblyMetadata(\"Rote.Cache\", {Names.Quote(name)})]";

    /// <summary>Whether this generator declared a symbol. Analyzers see such symbols; the generator does not.</summary>
    internal static bool Declares(ISymbol symbol) =>
        (symbol.Locations is [{ SourceTree: { } tree }] && tree.FilePath.EndsWith(FileSuffix, StringComparison.Ordinal))
        || symbol is IPropertySymbol { Type.BaseType.Name: "GeneratedCache" }
        or IFieldSymbol { Type.Name: "InstanceSlot" };
}
