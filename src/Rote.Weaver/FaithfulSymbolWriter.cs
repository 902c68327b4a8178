namespace Rote.Weaver;

/// <summary>Writes symbols through Cecil, and puts back what Cecil would lose of the compiler's.</summary>
internal sealed class FaithfulSymbolWriter(ISymbolWriter inner, ImageDebugHeaderEntry[] original) : ISymbolWriter
{
    /// <summary>A CodeView entry has a signature, a guid and an age, and then the PDB's path.</summary>
    private const int PathOffset = 24;

    /// <summary>Keeps the compiler's path of the PDB, which honours PathMap and which coverage tools follow.</summary>
    public ImageDebugHeader GetDebugHeader()
    {
        byte[] path = original.First(entry => entry.Directory.Type == ImageDebugType.CodeView).Data[PathOffset..];
        return new ImageDebugHeader([.. inner.GetDebugHeader().Entries.Select(entry =>
        {
            if (entry.Directory.Type != ImageDebugType.CodeView)
            {
                return entry;
            }

            byte[] data = [.. entry.Data[..PathOffset], .. path];
            return new ImageDebugHeaderEntry(entry.Directory with { SizeOfData = data.Length }, data);
        })]);
    }

    public ISymbolReaderProvider GetReaderProvider() => inner.GetReaderProvider();

    public void Write(MethodDebugInformation info) => inner.Write(info);

    public void Write(ICustomDebugInformationProvider provider) => inner.Write(provider);

    public void Write() => inner.Write();

    public void Dispose() => inner.Dispose();

    internal sealed class Provider(ImageDebugHeaderEntry[] original) : ISymbolWriterProvider
    {
        public ISymbolWriter GetSymbolWriter(ModuleDefinition module, Stream symbolStream) =>
            new FaithfulSymbolWriter(new PortablePdbWriterProvider().GetSymbolWriter(module, symbolStream), original);

        /// <summary>Called when no stream is given, which means that the symbols are embedded.</summary>
        public ISymbolWriter GetSymbolWriter(ModuleDefinition module, string fileName) =>
            new FaithfulSymbolWriter(new EmbeddedPortablePdbWriterProvider().GetSymbolWriter(module, module.Name), original);
    }
}
