using System.ComponentModel;

namespace Rote.CompilerServices;

/// <summary>Looks up a stored key without having to be one. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKeyProbe<TKey>
{
    /// <summary>A hash that is seeded anew in each process.</summary>
    int Hash { get; }

    /// <summary>Compares with a stored key in full.</summary>
    bool Matches(in TKey stored);
}

/// <summary>A key that a cache can store. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKey<TKey> : IKeyProbe<TKey>
    where TKey : struct
{
    /// <summary>Whether matching is cheap, runs no user code, and is memory-safe on a default or torn stored key.</summary>
    static abstract bool IsScalar { get; }

    /// <summary>The same parts in the form that can be printed and stored.</summary>
    PackedKey Pack(MemoFunction function);
}

/// <summary>A key of scalars and strings, which a cache stores inline. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IScalarKey<TKey> : IKey<TKey>
    where TKey : struct
{
    /// <summary>How many bits the key has. Parts that fit in one word together are hashed in one step.</summary>
    internal static abstract int Width { get; }

    /// <summary>The key's bits, where there are at most 64.</summary>
    internal ulong Word { get; }

    /// <summary>Mixes the key into a running hash.</summary>
    ulong Mix(ulong state);

    /// <summary>Writes the key's parts in order.</summary>
    void WriteTo(ref KeyWriter writer);
}
