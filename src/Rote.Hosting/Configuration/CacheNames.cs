using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rote.Shared;

namespace Rote.Configuration;

/// <summary>The names of the application's caches, called yet or not. The generator lists them in each assembly's metadata.</summary>
internal sealed class CacheNames
{
    private const string MetadataKey = "Rote.Cache";

    private static readonly Lazy<Assembly[]> ReferencedAssemblies = new(LoadReferences);

    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);
    private int _searches;

    /// <summary>Returns the names that <paramref name="typed"/> may stand for: itself, or those that differ in spaces and punctuation.</summary>
    internal string[] Match(string typed)
    {
        // Loading assemblies takes time, so it waits until a name is missing without them.
        while (!_names.Contains(typed) && _searches < 2)
        {
            _names.UnionWith(_searches++ == 0 ? Declared(AppDomain.CurrentDomain.GetAssemblies()) : Declared(ReferencedAssemblies.Value).Concat(InUse()));
        }

        string letters = TypedValues.Letters(typed);
        return _names.TryGetValue(typed, out string? exact) ? [exact] : [.. _names.Where(name => TypedValues.Letters(name) == letters).Order(StringComparer.Ordinal)];
    }

    /// <summary>Returns the likeliest meaning of a name that matched none. People often leave out the namespace, or the type too.</summary>
    internal string? Nearest(string typed)
    {
        ILookup<string, string> byEnding = _names.Order(StringComparer.Ordinal)
            .SelectMany(static name => Endings(name), static (name, ending) => (Name: name, Ending: TypedValues.Letters(ending)))
            .ToLookup(static pair => pair.Ending, static pair => pair.Name);
        return Spelling.Nearest(TypedValues.Letters(typed), byEnding.Select(static group => group.Key)) is { } nearest ? byEnding[nearest].First() : null;
    }

    private static IEnumerable<string> Endings(string name) =>
        Enumerable.Range(0, name.Length).Where(start => start == 0 || name[start - 1] == '.').Select(start => name[start..]);

    private static IEnumerable<string> InUse() => Memo.Caches.Select(static cache => cache.Name);

    private static IEnumerable<string> Declared(IEnumerable<Assembly> assemblies) => assemblies.Where(static assembly => !IsPlatform(assembly.GetName())).SelectMany(Declared);

    private static IEnumerable<string> Declared(Assembly assembly)
    {
        try
        {
            return [.. assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Where(static item => item.Key == MetadataKey).Select(static item => item.Value).OfType<string>()];
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            // Another of its attributes comes from an assembly that was not deployed.
            return [];
        }
    }

    private static bool IsPlatform(AssemblyName assembly) => assembly.Name?.StartsWith("System.", StringComparison.Ordinal) != false;

    /// <summary>Loads the assemblies that the application has not needed yet. Under Native AOT all are there from the start.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "An assembly that was trimmed away has no cache to configure.")]
    private static Assembly[] LoadReferences()
    {
        List<Assembly> assemblies = RuntimeFeature.IsDynamicCodeSupported ? [.. AppDomain.CurrentDomain.GetAssemblies()] : [];
        HashSet<string?> seen = [.. assemblies.Select(static assembly => assembly.GetName().Name)];
        for (int i = 0; i < assemblies.Count; i++)
        {
            foreach (AssemblyName reference in assemblies[i].GetReferencedAssemblies().Where(reference => !IsPlatform(reference) && seen.Add(reference.Name)))
            {
                try
                {
                    assemblies.Add(Assembly.Load(reference));
                }
                catch (Exception error) when (error is IOException or BadImageFormatException)
                {
                    // An optional dependency that was not deployed.
                }
            }
        }

        return [.. assemblies];
    }
}
