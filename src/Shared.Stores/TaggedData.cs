using System.Text;

namespace Rote.Stores;

/// <summary>
/// An entry in a store that cannot find entries by tag: a line of <c>tag generation</c> pairs, then the data.
/// The entry is valid while the record of each tag still holds that generation.
/// </summary>
internal readonly record struct TaggedData(string[] Tags, string[] Generations, ReadOnlyMemory<byte> Data)
{
    public static string NewGeneration() => Random.Shared.GetHexString(16, lowercase: true);

    public static bool TryParse(ReadOnlyMemory<byte> stored, out TaggedData parsed)
    {
        parsed = default;
        var end = stored.Span.IndexOf((byte)'\n');
        if (end < 0 || !Ascii.IsValid(stored.Span[..end]))
        {
            return false;
        }

        var words = Encoding.ASCII.GetString(stored.Span[..end]).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        parsed = new(new string[words.Length / 2], new string[words.Length / 2], stored[(end + 1)..]);
        for (var i = 0; i < parsed.Tags.Length; i++)
        {
            (parsed.Tags[i], parsed.Generations[i]) = (words[2 * i], words[(2 * i) + 1]);
        }

        return words.Length % 2 == 0;
    }

    public byte[] ToBytes()
    {
        var header = string.Join(' ', Tags.Zip(Generations, (tag, generation) => $"{tag} {generation}"));
        return [.. Encoding.ASCII.GetBytes(header), (byte)'\n', .. Data.Span];
    }
}
