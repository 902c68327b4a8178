using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Rote.Keys;
using Rote.Keys.Shapes;

namespace Rote.Results;

/// <summary>How the objects of one run-time type are copied.</summary>
internal sealed class CopyPlan : TypeFacts
{
    private static readonly TypeMap<CopyPlan> Plans = new();

    private CopyPlan(object sample)
        : base(sample.GetType())
    {
        IsConstant = IsAlwaysConstant(Type) || (Type.IsFramework() && sample is IEqualityComparer or IComparer);
        Obstacle = IsConstant ? null : FindObstacle(sample);
        Fields = FieldSet.Of(Type);
        IsFrozen = Type.IsIn("System.Collections.Frozen") || (Type.IsIn("System.Collections.Immutable") && Type.Name != "Builder");
        bool isBag = Type.IsMadeFrom(typeof(ConcurrentBag<>));
        IsRefilled = isBag || (!RuntimeFeature.IsDynamicCodeSupported && Fields.All.Length == 0 && sample is IEnumerable && (IsFrozen || Type.IsCollectionLiteral()));
        Links = IsRefilled ? [] : Array.FindAll(Fields.All, field => !IsLeaf(field.FieldType));
        HasLinkedElements = Type.IsArray && !IsLeaf(Type.GetElementType()!);
        IsMutable = !IsFrozen && (isBag || Array.Exists(Fields.All, field => !field.IsInitOnly));

        TypeShape shape = TypeShape.Of(sample);
        Collection = shape.Collection;
        HasOwnEquality = shape.Kind == ShapeKind.OwnEquality && !Type.IsFramework();
        IsContents = shape.Kind == ShapeKind.Members || sample is StringBuilder || Collection is { IsUnfamiliar: false } || IsPartOfCollection(Type);
    }

    /// <summary>Whether every instance is shared, unopened.</summary>
    internal bool IsConstant { get; }

    /// <summary>Why no copy can be made, if none can.</summary>
    internal string? Obstacle { get; }

    internal FieldSet Fields { get; }

    /// <summary>The fields that may lead to something mutable.</summary>
    internal FieldInfo[] Links { get; }

    internal bool HasLinkedElements { get; }

    /// <summary>Whether it is reached through its items and not its fields: see <see cref="Refills"/>.</summary>
    internal bool IsRefilled { get; }

    /// <summary>Part of an immutable collection: neither it nor the arrays that it holds ever change, whatever its fields allow.</summary>
    internal bool IsFrozen { get; }

    /// <summary>Whether it has a field that can be assigned.</summary>
    internal bool IsMutable { get; }

    internal CollectionShape? Collection { get; }

    internal bool HasOwnEquality { get; }

    /// <summary>Whether a key takes it by contents.</summary>
    internal bool IsContents { get; }

    internal static CopyPlan Of(object value) => Plans.TryGet(value.GetType(), out CopyPlan? plan) ? plan : Plans.Add(new CopyPlan(value));

    /// <summary>Whether assigning a <typeparamref name="T"/> is a full copy already. Optimised code folds the answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool NeverNeedsCopy<T>() => !RuntimeHelpers.IsReferenceOrContainsReferences<T>() || typeof(T) == typeof(string) || Leaf<T>.Is;

    /// <summary>Whether nothing mutable can be reached from a field or an element of this declared type.</summary>
    internal static bool IsLeaf(Type declared) =>
        declared.IsPointer || declared.IsFunctionPointer || IsAlwaysConstant(declared) || IsComparer(declared)
        || (Nullable.GetUnderlyingType(declared) is { } underlying ? IsLeaf(underlying)
            : declared.IsValueType && RuntimeFeature.IsDynamicCodeSupported && Array.TrueForAll(FieldSet.Of(declared).All, field => IsLeaf(field.FieldType)));

    /// <summary>The types that are immutable, or that stand for one thing in the process, although their fields do not show it.</summary>
    private static bool IsAlwaysConstant(Type type) =>
        Scalars.IsPlainBits(type) || type.Lineage().Any(level => level.IsFramework() && level.DefinitionName() is
            "System.String" or "System.Delegate" or "System.Uri" or "System.Version" or "System.DBNull" or "System.DateTimeOffset"
            or "System.TimeZoneInfo" or "System.TimeProvider" or "System.Numerics.BigInteger" or "System.Threading.CancellationToken"
            or "System.Reflection.MemberInfo" or "System.Reflection.ParameterInfo" or "System.Reflection.Assembly" or "System.Reflection.Module"
            or "System.Globalization.CultureInfo" or "System.Globalization.CompareInfo" or "System.Text.Encoding"
            or "System.Text.RegularExpressions.Regex" or "System.Linq.Expressions.Expression" or "System.Net.IPAddress"
            or "System.Text.Json.JsonElement" or "System.Text.Json.JsonDocument" or "System.Text.Json.JsonSerializerOptions"
            or "System.Text.Json.Serialization.Metadata.JsonTypeInfo" or "System.Xml.Linq.XName" or "System.Xml.Linq.XNamespace"
            or "System.Dynamic.ExpandoClass");

    // Collections recognise their default comparer by reference.
    private static bool IsComparer(Type declared) =>
        declared.IsMadeFrom(typeof(IEqualityComparer<>)) || declared.IsMadeFrom(typeof(IComparer<>))
        || declared == typeof(IEqualityComparer) || declared == typeof(IComparer);

    /// <summary>Nodes, tables and views, which are keyed by reference on their own but belong to the collection that holds them.</summary>
    private static bool IsPartOfCollection(Type type) =>
        type.IsIn("System.Collections") || type.IsIn("System.Dynamic")
            ? type.IsNested || !type.IsPublic || type.IsMadeFrom(typeof(LinkedListNode<>))
            : type.DeclaringType?.IsAssignableTo(typeof(IEnumerable)) == true && !type.IsNestedPublic && !type.IsAssignableTo(typeof(IEnumerator));

    private static string? FindObstacle(object sample) =>
        sample is Task ? "is a task"
        : sample is Stream or SafeHandle or WaitHandle or Thread or CancellationTokenSource or ITimer or TextReader or TextWriter
            || sample.GetType().Lineage().Any(level => level != typeof(object) && level.DeclaredMethod("Finalize") is not null) ? "owns a resource"
        : FieldSet.Of(sample.GetType()).HasPointers ? "holds a pointer"
        : sample.GetType() is { Name: "Builder", DeclaringType.Name: not "ImmutableArray`1" } builder && builder.IsIn("System.Collections.Immutable")
            ? "is an immutable collection that is still being built"
        : null;

    private static class Leaf<T>
    {
        internal static readonly bool Is = IsLeaf(typeof(T));
    }
}
