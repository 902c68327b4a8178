namespace Rote.Weaver;

/// <summary>Resolves an assembly's name to the file that the compiler was given for it.</summary>
internal sealed class ReferenceResolver(IReadOnlyList<string> paths) : IAssemblyResolver
{
    private readonly Dictionary<string, AssemblyDefinition> _byPath = [];
    private readonly Dictionary<string, AssemblyDefinition?> _byName = [];

    public AssemblyDefinition? Resolve(AssemblyNameReference name)
    {
        if (!_byName.TryGetValue(name.Name, out AssemblyDefinition? assembly))
        {
            // A file nearly always has its assembly's name, so it is rare that others are opened.
            _byName[name.Name] = assembly = paths
                .OrderByDescending(path => Path.GetFileNameWithoutExtension(path) == name.Name)
                .Select(Open)
                .FirstOrDefault(candidate => candidate.Name.Name == name.Name);
        }

        return assembly;
    }

    public AssemblyDefinition? Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    public void Dispose()
    {
        foreach (AssemblyDefinition assembly in _byPath.Values)
        {
            assembly.Dispose();
        }
    }

    private AssemblyDefinition Open(string path)
    {
        if (!_byPath.TryGetValue(path, out AssemblyDefinition? assembly))
        {
            _byPath[path] = assembly = AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = this, InMemory = true });
        }

        return assembly;
    }
}
