using Rote.CompilerServices;

namespace Rote.Keys;

/// <summary>Knows the types that are nothing but their bits.</summary>
internal static class Scalars
{
    /// <summary>Whether <typeparamref name="T"/> may be the part of a <see cref="Scalar{T}"/>. Optimised code folds the answer.</summary>
    internal static bool Includes<T>() => typeof(T).IsValueType && (Known<T>.IsPlainBits || typeof(T) == typeof(DateTimeOffset));

    /// <summary>Whether a type has no padding and no references, so that equal bits and equal values are the same thing.</summary>
    internal static bool IsPlainBits(Type type) =>
        type.IsPrimitive || type.IsEnum
        || type == typeof(decimal) || type == typeof(Half) || type == typeof(Int128) || type == typeof(UInt128)
        || type == typeof(Guid) || type == typeof(DateTime) || type == typeof(TimeSpan)
        || type == typeof(DateOnly) || type == typeof(TimeOnly);

    private static class Known<T>
    {
        internal static readonly bool IsPlainBits = Scalars.IsPlainBits(typeof(T));
    }
}
