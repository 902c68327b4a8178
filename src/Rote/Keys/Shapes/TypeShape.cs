using System.Collections;
using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using Rote.Keys.Rules;

namespace Rote.Keys.Shapes;

/// <summary>Classifies a run-time type, once, for keys, copies and comparisons alike.</summary>
internal sealed class TypeShape : TypeFacts
{
    private static readonly TypeMap<TypeShape> Shapes = new();

    private TypeShape(object sample)
        : base(sample.GetType())
    {
        Kind = Classify(sample, out CollectionShape? collection);
        Collection = collection;
        IsEnumerableObject = sample is IEnumerable && Kind == ShapeKind.Reference;
        Rule = KeyRules.Choose(this, sample);
    }

    internal ShapeKind Kind { get; }

    internal CollectionShape? Collection { get; }

    /// <summary>An ordinary class that can be enumerated. It is a lazy sequence where it is declared as no more than that.</summary>
    internal bool IsEnumerableObject { get; }

    internal KeyRule Rule { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static TypeShape Of(object value) => Shapes.TryGet(value.GetType(), out TypeShape? shape) ? shape : Add(value);

    private static TypeShape Add(object sample) => Shapes.Add(new TypeShape(sample));

    private static ShapeKind Classify(object sample, out CollectionShape? collection)
    {
        Type type = sample.GetType();
        collection = null;
        if (Scalars.IsPlainBits(type))
        {
            return ShapeKind.Bits;
        }

        if (sample is string or DateTimeOffset or Uri or StringBuilder or BigInteger || type == typeof(Type).GetType())
        {
            return ShapeKind.Special;
        }

        // Asking a delegate finds the override even under Native AOT, where looking it up by name may not.
        MethodInfo equals = new Func<object?, bool>(sample.Equals).Method;
        Type author = equals.DeclaringType!;
        bool inheritsEquals = author == typeof(object) || author == typeof(ValueType);
        if (!inheritsEquals && !author.IsFramework())
        {
            return type.IsAnonymous() || IsPlainRecord(sample, equals) ? ShapeKind.Members : ShapeKind.OwnEquality;
        }

        bool isEquatable = Array.Exists(type.Interfaces(), face => face.IsMadeFrom(typeof(IEquatable<>)) && face.GenericTypeArguments[0] == type);
        if (isEquatable && !type.IsFramework())
        {
            return ShapeKind.OwnEquality;
        }

        collection = sample is IEnumerable and IEnumerator ? null : CollectionShape.Of(type);
        return collection is not null ? ShapeKind.Collection
            : IsLazy(sample) ? ShapeKind.Lazy
            : sample is ITuple && author.IsIn("System") && !inheritsEquals ? ShapeKind.Members
            : !inheritsEquals || isEquatable ? ShapeKind.OwnEquality
            : type.IsValueType ? ShapeKind.Members
            : ShapeKind.Reference;
    }

    private static bool IsLazy(object sample) =>
        sample is IEnumerable
        && (sample is IEnumerator
            || sample.GetType().IsIn("System.Linq")
            || sample.GetType().IsIn("System.IO.Enumeration")
            || Array.Exists(sample.GetType().Interfaces(), face => face.FullName == "System.Linq.IQueryable"));

    /// <summary>Whether the C# compiler wrote all of a type's equality. F# marks its own as structural.</summary>
    private static bool IsPlainRecord(object sample, MethodInfo equals)
    {
        if (!equals.IsCompilerGenerated() || sample is IStructuralEquatable)
        {
            return false;
        }

        // Where Native AOT hides the typed Equals, GetHashCode tells: the compiler warns if only one is written by hand.
        return sample.GetType().Lineage().TakeWhile(level => !level.IsFramework()).All(level =>
            (level.DeclaredMethod(nameof(Equals), level) ?? new Func<int>(sample.GetHashCode).Method).IsCompilerGenerated());
    }
}
