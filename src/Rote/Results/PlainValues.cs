using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Rote.Keys;
using Rote.Keys.Shapes;

namespace Rote.Results;

/// <summary>Compares the values that are judged whole, and sketches the rest.</summary>
internal static class PlainValues
{
    private const int SketchedLevels = 3;

    /// <summary>Compares two values of one type, or returns null if their parts must be compared.</summary>
    internal static bool? AreSame(object left, object right, TypeShape shape) => left switch
    {
        // Serializers keep that a number is NaN, and not which NaN.
        double.NaN or float.NaN => left.Equals(right),
        DateTime time => time == (DateTime)right && time.Kind == ((DateTime)right).Kind,
        _ when shape.Kind == ShapeKind.Bits => ObjectMemory.Bytes(left).SequenceEqual(ObjectMemory.Bytes(right)),
        DateTimeOffset moment => moment.EqualsExact((DateTimeOffset)right),
        Uri uri => uri.OriginalString == ((Uri)right).OriginalString,
        StringBuilder text => text.Equals((StringBuilder)right),
        Array array => array.GetType().IsSZArray && HaveSameBits(array, (Array)right) ? true : null,
        Delegate => null,
        JsonElement json => json.ValueKind == ((JsonElement)right).ValueKind && json.ToString() == right.ToString(),
        _ when shape.Kind == ShapeKind.Special || (shape.Kind == ShapeKind.OwnEquality && shape.Type.IsFramework()) => left.Equals(right),
        _ when IsKnownByText(shape.Type) => left.ToString() == right.ToString(),
        _ => null,
    };

    /// <summary>A hash that is equal for values with the same contents, and looks only a few levels deep.</summary>
    internal static int Sketch(object? value) => Sketch(value, SketchedLevels);

    private static int Sketch(object? value, int levels)
    {
        if (value is null || levels == 0)
        {
            return 0;
        }

        TypeShape shape = TypeShape.Of(value);
        if (shape.Kind is ShapeKind.Bits or ShapeKind.Special || (shape.Kind == ShapeKind.OwnEquality && shape.Type.IsFramework()))
        {
            return value is StringBuilder or Delegate ? 0 : value.GetHashCode();
        }

        // A sum does not depend on the order, nor on which kind of collection holds the items.
        int sum = 0;
        if (shape.Kind is ShapeKind.Collection or ShapeKind.Lazy)
        {
            foreach (object? item in shape.Collection?.Items(value) ?? Array.Empty<object>())
            {
                sum += HashCode.Combine(Sketch(item, levels - 1));
            }
        }
        else if (CopyPlan.Of(value) is { IsConstant: false, Obstacle: null } plan && !IsKnownByText(shape.Type))
        {
            foreach (FieldInfo field in plan.Fields.All)
            {
                sum = HashCode.Combine(sum, Sketch(field.GetValue(value), levels - 1));
            }
        }

        return sum;
    }

    private static bool HaveSameBits(Array left, Array right)
    {
        Type element = left.GetType().GetElementType()!;
        return Scalars.IsPlainBits(element) && left.Length == right.Length && (long)left.Length * element.Size() is <= int.MaxValue and long size
            && MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(left), (int)size)
                .SequenceEqual(MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(right), (int)size));
    }

    /// <summary>These fill their fields lazily or point into pooled buffers, and print all that they hold.</summary>
    private static bool IsKnownByText(Type type) =>
        type.IsFramework() && type.Lineage().Any(level => level.FullName is
            "System.Text.Json.JsonElement" or "System.Text.Json.Nodes.JsonNode" or "System.Xml.Linq.XObject" or "System.Text.RegularExpressions.Regex");
}
