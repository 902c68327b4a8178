using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Document = Mono.Cecil.Cil.Document;

namespace Rote.Weaver;

/// <summary>
/// Lists every source file that a PDB names. Cecil reads only those that have code, and Hot Reload,
/// Source Link and embedded sources need the others too.
/// </summary>
internal static class SourceDocuments
{
    /// <summary>Reads a PDB file or, given none, the symbols that are embedded in the image.</summary>
    internal static List<Document> Read(byte[] image, byte[]? pdb)
    {
        using MetadataReaderProvider provider = pdb is null ? OpenEmbedded(image) : MetadataReaderProvider.FromPortablePdbStream(new MemoryStream(pdb));
        MetadataReader reader = provider.GetMetadataReader();
        var documents = new List<Document>();
        foreach (DocumentHandle handle in reader.Documents)
        {
            var source = reader.GetDocument(handle);
            var document = new Document(reader.GetString(source.Name))
            {
                Hash = reader.GetBlobBytes(source.Hash),
                HashAlgorithmGuid = reader.GetGuid(source.HashAlgorithm),
                LanguageGuid = reader.GetGuid(source.Language),
            };
            foreach (CustomDebugInformationHandle noteHandle in reader.GetCustomDebugInformation(handle))
            {
                var note = reader.GetCustomDebugInformation(noteHandle);
                document.CustomDebugInformations.Add(new BinaryCustomDebugInformation(reader.GetGuid(note.Kind), reader.GetBlobBytes(note.Value)));
            }

            documents.Add(document);
        }

        return documents;
    }

    private static MetadataReaderProvider OpenEmbedded(byte[] image)
    {
        using var reader = new PEReader(new MemoryStream(image));
        return reader.ReadEmbeddedPortablePdbDebugDirectoryData(reader.ReadDebugDirectory().First(entry => entry.Type == DebugDirectoryEntryType.EmbeddedPortablePdb));
    }
}
