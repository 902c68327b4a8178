using System.Runtime.CompilerServices;
using Rote.CompilerServices;
using Rote.Keys;

namespace Rote.Functions;

/// <summary>Makes the parts of inline keys from values whose types are type parameters.</summary>
internal static class InlineParts
{
    /// <summary>Whether a value can be a <see cref="Scalar{T}"/> or a <see cref="Text"/>.</summary>
    internal static bool Fits<T>() => typeof(T) == typeof(string) || Scalars.Includes<T>();

    /// <summary>Wraps a value in the part that was chosen for its type. A token's part is <see cref="NoKey"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static TPart Of<T, TPart>(T value)
        where TPart : struct =>
        typeof(TPart) == typeof(NoKey) ? default
        : typeof(TPart) == typeof(Text) ? (TPart)(object)new Text(Unsafe.As<string>(value))
        : (TPart)(object)new Scalar<T>(value);
}
