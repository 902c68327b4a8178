namespace Rote.Weaver.Fingerprints;

/// <summary>What all the fingerprints of one assembly need to look up in it.</summary>
internal sealed class ProgramIndex(ModuleDefinition module, IReadOnlyList<Link> links)
{
    private ILookup<string, MethodDefinition> Virtuals => field ??= module.GetTypes().SelectMany(type => type.Methods)
        .Where(method => method.IsVirtual || method.HasOverrides)
        .OrderBy(method => method.FullName, StringComparer.Ordinal)
        .ToLookup(method => method.Name[(method.Name.LastIndexOf('.') + 1)..]);

    internal bool Declares(TypeReference type) => type.GetElementType() is TypeDefinition definition && definition.Module == module;

    /// <summary>The local function that a generated method stands for, or else the method itself.</summary>
    internal MethodDefinition Behind(MethodDefinition method) => method.RVA == 0 ? links.FirstOrDefault(link => link.Stub == method)?.Member ?? method : method;

    /// <summary>The methods in this assembly that a call of a virtual or interface method may reach.</summary>
    internal IEnumerable<MethodDefinition> Implementations(MethodDefinition method) => Virtuals[method.Name].Where(candidate =>
        candidate != method && candidate.Parameters.Count == method.Parameters.Count
        && (Inherits(candidate.DeclaringType, method.DeclaringType) || (method.DeclaringType.IsInterface && HasHeirThatImplements(candidate.DeclaringType, method.DeclaringType))));

    private bool HasHeirThatImplements(TypeDefinition type, TypeDefinition contract) =>
        !type.IsSealed && module.GetTypes().Any(heir => heir.HasInterfaces && Inherits(heir, contract) && Inherits(heir, type));

    private bool Inherits(TypeDefinition type, TypeDefinition ancestor) => type == ancestor
        || type.Interfaces.Select(implementation => implementation.InterfaceType).Append(type.BaseType)
            .Any(parent => parent is not null && Declares(parent) && Inherits(parent.Resolve(), ancestor));
}
