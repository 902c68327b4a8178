using System.Security.Cryptography;
using Rote.Shared;
using Rote.Weaver.Fingerprints;

namespace Rote.Weaver;

/// <summary>Makes each memoized member of a compiled assembly call its generated stub. The generator has made every decision.</summary>
public static class AssemblyWeaver
{
    /// <summary>Returns errors in MSBuild's format. If there are any, or the assembly is already woven, it is left as it is.</summary>
    public static IReadOnlyList<string> Weave(WeavingJob job)
    {
        try
        {
            return WeaveOrThrow(job);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or BadImageFormatException
            or CryptographicException or ResolutionException or SymbolsNotMatchingException)
        {
            return [$"Rote : error ROTE021: {Path.GetFileName(job.Assembly)} could not be rewritten. {exception.Message}"];
        }
    }

    private static List<string> WeaveOrThrow(WeavingJob job)
    {
        using var file = new AssemblyFile(job);
        ModuleDefinition module = file.Module;
        if (!module.HasTypeReference("Rote.MemoizeAttribute"))
        {
            return [];
        }

        MethodDefinition? guard = module.GetType(WeavingContract.RuntimeNamespace, WeavingContract.StartupType)?.Methods
            .FirstOrDefault(method => method.Name == WeavingContract.GuardMethod);
        if (guard is { Body.Instructions.Count: 1 })
        {
            return [];
        }

        if (!file.TryReadSymbols())
        {
            return ["Rote : error ROTE021: [Memoize] needs portable debug symbols. Set DebugType to portable, embedded or none."];
        }

        var errors = new List<string>();
        TypeDefinition[] types = [.. module.GetTypes()];
        Link[] links = [.. types.SelectMany(type => StubMatcher.Match(type, errors))];
        if (errors.Count > 0 || guard is null)
        {
            return errors;
        }

        // Fingerprints are of the code as it was written, so they come first.
        FingerprintStamper.Stamp(module, links);
        var redirector = new Redirector(module);
        Array.ForEach(links, redirector.Redirect);
        Array.ForEach(types, RecordCopies.DropSlots);
        Bodies.Replace(guard, [Instruction.Create(OpCodes.Ret)]);
        file.Save(scratch: guard);
        return [];
    }
}
