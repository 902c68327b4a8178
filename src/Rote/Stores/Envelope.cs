using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Rote.Stores;

/// <summary>A serialized result with all that another process needs to use it. Times and durations are ticks.</summary>
/// <remarks>
/// Format 1, little-endian: the version byte, a flag byte, the five numbers in the order below, the length of the tags,
/// the tags joined by spaces, the payload, and a CRC-32C of the entry's key followed by all of that.
/// </remarks>
/// <param name="StoreTime">When it was computed, by the store's clock.</param>
/// <param name="NodeTime">When it was computed, by the clock in the writer's settings.</param>
/// <param name="Lifetime">The age at which it expires, however much it is used.</param>
/// <param name="LastUsedAge">Its age when it was last read from the store.</param>
/// <param name="Size">How much of <c>MaxSize</c> it takes.</param>
/// <param name="HasOwnLifetime">Whether the body set the lifetime, so that the function's <c>ExpireAfter</c> does not apply.</param>
/// <param name="Tags">Its escaped tags, and the labels of what it depends on.</param>
/// <param name="Payload">The serializer's bytes.</param>
internal sealed record Envelope(
    long StoreTime, long NodeTime, long Lifetime, long LastUsedAge, long Size, bool HasOwnLifetime, string[] Tags, ReadOnlyMemory<byte> Payload)
{
    private const byte Version = 1;
    private const int NumbersAt = 2;
    private const int TagsLengthAt = NumbersAt + (5 * sizeof(long));
    private const int TagsAt = TagsLengthAt + sizeof(int);

    /// <summary>Returns null for anything but an intact entry of this format that was written under this key.</summary>
    internal static Envelope? Parse(string key, ReadOnlyMemory<byte> data)
    {
        ReadOnlySpan<byte> bytes = data.Span;
        int end = bytes.Length - sizeof(uint);
        if (end < TagsAt || bytes[0] != Version || BinaryPrimitives.ReadUInt32LittleEndian(bytes[end..]) != Checksum(key, bytes[..end]))
        {
            return null;
        }

        int tagsLength = BinaryPrimitives.ReadInt32LittleEndian(bytes[TagsLengthAt..]);
        if (tagsLength < 0 || tagsLength > end - TagsAt)
        {
            return null;
        }

        string[] tags = Encoding.ASCII.GetString(bytes.Slice(TagsAt, tagsLength)).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var envelope = new Envelope(Number(0), Number(1), Number(2), Number(3), Number(4), bytes[1] == 1, tags, data[(TagsAt + tagsLength)..end]);
        return envelope is { StoreTime: >= 0, NodeTime: >= 0, Lifetime: > 0, LastUsedAge: >= 0, Size: > 0 } ? envelope : null;

        long Number(int index) => BinaryPrimitives.ReadInt64LittleEndian(data.Span[(NumbersAt + (index * sizeof(long)))..]);
    }

    internal byte[] ToBytes(string key)
    {
        string tags = string.Join(' ', Tags);
        byte[] bytes = new byte[TagsAt + tags.Length + Payload.Length + sizeof(uint)];
        (bytes[0], bytes[1]) = (Version, HasOwnLifetime ? (byte)1 : (byte)0);
        ReadOnlySpan<long> numbers = [StoreTime, NodeTime, Lifetime, LastUsedAge, Size];
        for (int i = 0; i < numbers.Length; i++)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(NumbersAt + (i * sizeof(long))), numbers[i]);
        }

        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(TagsLengthAt), tags.Length);
        Encoding.ASCII.GetBytes(tags, bytes.AsSpan(TagsAt));
        Payload.Span.CopyTo(bytes.AsSpan(TagsAt + tags.Length));
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^sizeof(uint)), Checksum(key, bytes.AsSpan(..^sizeof(uint))));
        return bytes;
    }

    private static uint Checksum(string key, ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (char letter in key)
        {
            crc = BitOperations.Crc32C(crc, (byte)letter);
        }

        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}
