namespace Rote.Weaver;

/// <summary>Reads an assembly and its symbols into memory, and writes them back as the compiler would have.</summary>
internal sealed class AssemblyFile : IDisposable
{
    private readonly WeavingJob _job;
    private readonly ReferenceResolver _resolver;
    private readonly byte[] _image;
    private ImageDebugHeaderEntry[] _debugEntries = [];
    private byte[]? _pdb;

    internal AssemblyFile(WeavingJob job)
    {
        _job = job;
        _resolver = new ReferenceResolver(job.References);
        _image = File.ReadAllBytes(job.Assembly);
        Module = ModuleDefinition.ReadModule(new MemoryStream(_image), new ReaderParameters { AssemblyResolver = _resolver });
    }

    internal ModuleDefinition Module { get; }

    private bool EmbedsSymbols => _debugEntries.Any(entry => entry.Directory.Type == ImageDebugType.EmbeddedPortablePdb);

    private string SymbolPath => _job.Symbols ?? Path.ChangeExtension(_job.Assembly, ".pdb");

    /// <summary>Returns false if the symbols are in the Windows format.</summary>
    internal bool TryReadSymbols()
    {
        const int PortableFormat = 0x504D;

        _debugEntries = Module.GetDebugHeader().Entries;
        if (_debugEntries.FirstOrDefault(entry => entry.Directory.Type == ImageDebugType.CodeView) is not { } codeView)
        {
            return true;
        }

        if (codeView.Directory.MinorVersion != PortableFormat)
        {
            return false;
        }

        _pdb = EmbedsSymbols ? null : File.ReadAllBytes(SymbolPath);
        Module.ReadSymbols(_pdb is null
            ? new EmbeddedPortablePdbReaderProvider().GetSymbolReader(Module, _job.Assembly)
            : new PortablePdbReaderProvider().GetSymbolReader(Module, new MemoryStream(_pdb)));
        return true;
    }

    /// <summary>Writes the assembly and its symbols, for which it needs a method that has no debug information.</summary>
    internal void Save(MethodDefinition scratch)
    {
        using var image = new MemoryStream();
        using var symbols = new MemoryStream();
        Module.Write(image, new WriterParameters
        {
            DeterministicMvid = true,
            StrongNameKeyBlob = _job.KeyFile is null || _job.KeyContainer is not null ? null : File.ReadAllBytes(_job.KeyFile),
            StrongNameKeyContainer = _job.KeyContainer,
            SymbolWriterProvider = Module.HasSymbols ? new FaithfulSymbolWriter(_debugEntries, SourceDocuments.Read(_image, _pdb), scratch) : null,
            SymbolStream = _pdb is null ? null : symbols,
        });

        // The assembly goes last: until then it is unwoven, and the next build sees that.
        if (_pdb is not null)
        {
            Replace(SymbolPath, symbols);
        }

        Replace(_job.Assembly, image);
    }

    public void Dispose()
    {
        Module.Dispose();
        _resolver.Dispose();
    }

    private static void Replace(string path, MemoryStream contents)
    {
        string whole = path + ".woven";
        File.WriteAllBytes(whole, contents.ToArray());
        File.Move(whole, path, overwrite: true);
    }
}
