using Rote.CompilerServices;

namespace Rote.Tests.Keys;

/// <summary>
/// A table compares two keys only once their hashes agree, which calls cannot arrange, since hashes are seeded.
/// So these tests compare the keys that generated code builds directly.
/// </summary>
public sealed class CollisionTests
{
    private static readonly MemoFunction Function = new("F", "F", "", "");

    [Theory]
    [InlineData(new[] { 1 })]
    [InlineData(new[] { 4 })]
    [InlineData(new[] { 40 })]
    [InlineData(new[] { 3, 70, 3 })]
    [InlineData(new[] { 3, 70, 3, 70, 3, 70 })]
    public void Packed_keys_that_differ_in_one_byte_or_in_length_do_not_match(int[] lengths)
    {
        byte[][] parts = Array.ConvertAll(lengths, length => new byte[length]);
        PackedKey stored = Freeze(parts);
        Assert.Equal((true, true), Match(parts, stored));
        Assert.Equal((false, false), Match(parts[..^1], stored));
        Assert.Equal((false, false), Match([.. parts, []], stored));

        foreach (byte[] part in parts)
        {
            for (int index = 0; index < part.Length; index++)
            {
                part[index] = 1;
                Assert.Equal((false, false), Match(parts, stored));
                part[index] = 0;
            }
        }
    }

    [Fact]
    public void The_same_bytes_of_another_type_do_not_match()
    {
        Assert.Equal((false, false), Match([1L], Freeze([1UL])));
        Assert.Equal((false, false), Match([new long[99]], Freeze([new ulong[99]])));
    }

    [Fact]
    public void An_empty_slot_matches_no_key()
    {
        Assert.Equal((false, false), Match<int>([], default));
        Assert.False(default(PackedKey).Matches(Freeze<int>([])));
    }

    [Fact]
    public void Scalar_keys_match_only_if_every_part_does()
    {
        var noon = new DateTimeOffset(2024, 3, 1, 12, 0, 0, TimeSpan.Zero);

        AssertApart<Scalar<byte>>(new(0), new(128));
        AssertApart<Scalar<char>>(new('\0'), new('\u8000'));
        AssertApart<Scalar<float>>(new(0f), new(-0f));
        AssertApart<Scalar<long>>(new(0), new(1), new(long.MinValue));
        AssertApart<Scalar<Int128>>(new(0), new(1), new(Int128.MinValue));
        AssertApart<Scalar<DateTimeOffset>>(new(noon), new(noon.AddTicks(1)), new(noon.ToOffset(TimeSpan.FromHours(1))));
        AssertApart<Text>(new(null), new(""), new("a"), new("A"));
        AssertApart<Pair<Scalar<int>, Text>>(new(new(0), new("a")), new(new(1), new("a")), new(new(0), new("b")));
    }

    private static void AssertApart<TKey>(params TKey[] keys)
        where TKey : struct, IKey<TKey> =>
        Assert.All(keys, (key, index) => Assert.Equal([index], Enumerable.Range(0, keys.Length).Where(other => key.Matches(keys[other]))));

    /// <summary>Compares as a hit does, while the key is being written, and as a miss does, once it is frozen.</summary>
    private static (bool Written, bool Frozen) Match<T>(T[] parts, PackedKey stored)
    {
        using KeyWriter writer = Write(parts);
        return (writer.Matches(stored), writer.Freeze().Matches(stored));
    }

    private static PackedKey Freeze<T>(T[] parts)
    {
        using KeyWriter writer = Write(parts);
        return writer.Freeze();
    }

    private static KeyWriter Write<T>(T[] parts)
    {
        var writer = new KeyWriter(Function);
        foreach (T part in parts)
        {
            writer.Write(part);
        }

        return writer;
    }
}
