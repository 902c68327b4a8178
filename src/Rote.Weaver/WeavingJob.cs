namespace Rote.Weaver;

/// <summary>An assembly to weave in place, and the paths of the assemblies that it was compiled against.</summary>
public sealed record WeavingJob(string Assembly, IReadOnlyList<string> References)
{
    /// <summary>The path of its PDB, where that is a file of its own.</summary>
    public string? Symbols { get; init; }

    /// <summary>The path of the key pair that the compiler signed it with.</summary>
    public string? KeyFile { get; init; }

    /// <summary>The name of the key container that the compiler signed it with.</summary>
    public string? KeyContainer { get; init; }
}
