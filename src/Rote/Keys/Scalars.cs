using System.Runtime.CompilerServices;
using Rote.CompilerServices;
using Rote.Keys.Shapes;

namespace Rote.Keys;

/// <summary>Knows the types that are nothing but their bits.</summary>
internal static class Scalars
{
    /// <summary>Whether <typeparamref name="T"/> may be the part of a <see cref="Scalar{T}"/>. Optimised code folds the answer.</summary>
    internal static bool Includes<T>() =>
        (IsBits<T>() && Unsafe.SizeOf<T>() is 1 or 2 or 4 or 8 or 16) || typeof(T) == typeof(DateTimeOffset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool IsBits<T>() => typeof(T).IsValueType && (typeof(T).IsPrimitive || Known<T>.IsPlainBits);

    /// <summary>Whether a type has no padding and no references, so that equal bits and equal values are the same thing.</summary>
    internal static bool IsPlainBits(Type type) =>
        type.IsPrimitive || type.IsEnum || (type.IsValueType && type.IsFramework() && type.DefinitionName() is
            "System.Decimal" or "System.Half" or "System.Int128" or "System.UInt128" or "System.Guid"
            or "System.DateTime" or "System.TimeSpan" or "System.DateOnly" or "System.TimeOnly"
            or "System.Index" or "System.Range" or "System.Text.Rune" or "System.Runtime.InteropServices.NFloat"
            or "System.Numerics.Complex" or "System.Numerics.Quaternion" or "System.Numerics.Plane"
            or "System.Numerics.Vector2" or "System.Numerics.Vector3" or "System.Numerics.Vector4" or "System.Numerics.Vector`1"
            or "System.Numerics.Matrix3x2" or "System.Numerics.Matrix4x4"
            or "System.Runtime.Intrinsics.Vector64`1" or "System.Runtime.Intrinsics.Vector128`1"
            or "System.Runtime.Intrinsics.Vector256`1" or "System.Runtime.Intrinsics.Vector512`1"
            or "System.Drawing.Point" or "System.Drawing.Size" or "System.Drawing.Rectangle"
            or "System.Drawing.PointF" or "System.Drawing.SizeF" or "System.Drawing.RectangleF");

    private static class Known<T>
    {
        internal static readonly bool IsPlainBits = Scalars.IsPlainBits(typeof(T));
    }
}
