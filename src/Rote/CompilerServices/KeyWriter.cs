using System.ComponentModel;

namespace Rote.CompilerServices;

/// <summary>Builds a key part by part. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct KeyWriter : IKeyProbe<PackedKey>
{
    private List<object?> _parts;

    /// <summary>Starts a key for a call of <paramref name="function"/>.</summary>
    public KeyWriter(MemoFunction function) => _parts = [];

    /// <inheritdoc/>
    public readonly int Hash => Freeze().Hash;

    /// <summary>Writes an argument.</summary>
    public void Write<T>(T value) => _parts.Add(value);

    /// <summary>Writes what a key function returned. No body sees it, so lazy sequences in it are enumerated.</summary>
    public void WriteComputed<T>(T value) => _parts.Add(value);

    /// <summary>Writes a span.</summary>
    public void WriteSpan<T>(scoped ReadOnlySpan<T> items) => _parts.Add(items.ToArray());

    /// <summary>Writes an argument that a comparer judges.</summary>
    public void WriteBy<T>(T value, IEqualityComparer<T> comparer) => _parts.Add(value);

    /// <summary>Writes a string that a comparison judges.</summary>
    public void WriteText(string? value, StringComparison comparison) => _parts.Add(value);

    /// <summary>Writes a type argument.</summary>
    public void WriteType(Type type) => _parts.Add(type);

    /// <inheritdoc/>
    public readonly bool Matches(in PackedKey stored) => Freeze().Matches(stored);

    /// <summary>Copies the key so that it can be stored.</summary>
    public readonly PackedKey Freeze() => new([.. _parts]);

    /// <summary>Gives back the writer's buffers.</summary>
    public void Dispose() => _parts = [];
}
