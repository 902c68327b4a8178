using System.Buffers;
using System.Runtime.CompilerServices;

namespace Rote.Keys;

/// <summary>A pooled array that keeps nothing alive once it is given back.</summary>
internal readonly struct Rented<T>(int length) : IDisposable
{
    internal T[] Array { get; } = ArrayPool<T>.Shared.Rent(length);

    internal Span<T> Span => Array.AsSpan(0, length);

    public void Dispose()
    {
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>())
        {
            Span.Clear();
        }

        ArrayPool<T>.Shared.Return(Array);
    }
}
