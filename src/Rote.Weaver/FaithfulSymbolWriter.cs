namespace Rote.Weaver;

/// <summary>Writes symbols through Cecil, and puts back what Cecil would lose of the compiler's.</summary>
/// <param name="debugEntries">The compiler's debug directory.</param>
/// <param name="documents">The compiler's source files, in its order.</param>
/// <param name="scratch">A method that has no debug information of its own.</param>
internal sealed class FaithfulSymbolWriter(ImageDebugHeaderEntry[] debugEntries, List<Document> documents, MethodDefinition scratch)
    : ISymbolWriter, ISymbolWriterProvider
{
    /// <summary>A CodeView entry has a signature, a guid and an age, and then the PDB's path.</summary>
    private const int PathOffset = 24;

    private const int HiddenLine = 0xFEEFEE;

    private ISymbolWriter _inner = null!;

    public ISymbolWriter GetSymbolWriter(ModuleDefinition module, Stream symbolStream)
    {
        _inner = new PortablePdbWriterProvider().GetSymbolWriter(module, symbolStream);
        return this;
    }

    /// <summary>Called when no stream is given, which means that the symbols are embedded.</summary>
    public ISymbolWriter GetSymbolWriter(ModuleDefinition module, string fileName)
    {
        _inner = new EmbeddedPortablePdbWriterProvider().GetSymbolWriter(module, module.Name);
        return this;
    }

    /// <summary>Keeps the compiler's path of the PDB, which honours PathMap and which coverage tools follow.</summary>
    public ImageDebugHeader GetDebugHeader()
    {
        byte[] path = debugEntries.First(entry => entry.Directory.Type == ImageDebugType.CodeView).Data[PathOffset..];
        return new ImageDebugHeader([.. _inner.GetDebugHeader().Entries.Select(entry =>
        {
            if (entry.Directory.Type != ImageDebugType.CodeView)
            {
                return entry;
            }

            byte[] data = [.. entry.Data[..PathOffset], .. path];
            return new ImageDebugHeaderEntry(entry.Directory with { SizeOfData = data.Length }, data);
        })]);
    }

    public ISymbolReaderProvider GetReaderProvider() => _inner.GetReaderProvider();

    public void Write(MethodDebugInformation info)
    {
        if (documents.Count > 0)
        {
            WriteDocuments();
        }

        _inner.Write(info);
    }

    public void Write(ICustomDebugInformationProvider provider) => _inner.Write(provider);

    public void Write() => _inner.Write();

    public void Dispose() => _inner.Dispose();

    /// <summary>Cecil adds a document when a line in it is written, so one method's row is written over and over, once for each.</summary>
    private void WriteDocuments()
    {
        foreach (Document document in documents)
        {
            scratch.DebugInformation.SequencePoints.Clear();
            scratch.DebugInformation.SequencePoints.Add(new SequencePoint(scratch.Body.Instructions[0], document) { StartLine = HiddenLine, EndLine = HiddenLine });
            _inner.Write(scratch.DebugInformation);
        }

        documents.Clear();
    }
}
