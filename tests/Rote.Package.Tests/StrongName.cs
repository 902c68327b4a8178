using System.Reflection.PortableExecutable;
using System.Security.Cryptography;

namespace Rote.Package.Tests;

/// <summary>Checks a strong-name signature, which the runtime does not.</summary>
internal static class StrongName
{
    private const int ChecksumOffset = 64;
    private const int SectionHeaderSize = 40;

    /// <summary>The signature covers the headers, without the checksum, and the sections, without the signature itself.</summary>
    public static bool IsSignedBy(RSA key, string path)
    {
        byte[] image = File.ReadAllBytes(path);
        var headers = new PEHeaders(new MemoryStream(image));
        DirectoryEntry directory = headers.CorHeader.StrongNameSignatureDirectory;
        if (!headers.CorHeader.Flags.HasFlag(CorFlags.StrongNameSigned) || !headers.TryGetDirectoryOffset(directory, out int start))
        {
            return false;
        }

        image.AsSpan(headers.PEHeaderStartOffset + ChecksumOffset, sizeof(int)).Clear();
        int headersEnd = headers.PEHeaderStartOffset + headers.CoffHeader.SizeOfOptionalHeader + (headers.SectionHeaders.Length * SectionHeaderSize);
        int end = start + directory.Size;
        byte[] signed = [.. image[..headersEnd], .. image[headers.SectionHeaders[0].PointerToRawData..start], .. image[end..]];
        return key.VerifyData(signed, Enumerable.Reverse(image[start..end]).ToArray(), HashAlgorithmName.SHA1, RSASignaturePadding.Pkcs1);
    }
}
