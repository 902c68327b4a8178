using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rote.Keys;
using Rote.Keys.Rules;
using Rote.Keys.Shapes;

namespace Rote.Results;

/// <summary>
/// Compares two object graphs by contents. Pairs wait on a list, so depth costs no stack, and a pair that
/// comes up again is taken to be the same, which ends cycles. Only the search for a set item's partner recurses.
/// </summary>
/// <param name="whenUnknown">The answer for what cannot be looked into.</param>
internal sealed class ContentComparer(bool whenUnknown)
{
    private readonly Stack<(object? Left, object? Right)> _pending = new();
    private readonly HashSet<Pairing> _assumed = [];
    private readonly List<Pairing> _assumedInOrder = [];

    internal bool AreSame(object? left, object? right)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return AreSameOnSpareStack(left, right);
        }

        int pendingBefore = _pending.Count;
        int assumedBefore = _assumedInOrder.Count;
        bool same = Compare(left, right);
        while (_pending.Count > pendingBefore)
        {
            (object? first, object? second) = _pending.Pop();
            same = same && Compare(first, second);
        }

        // What a failed attempt assumed proves nothing for the next.
        while (!same && _assumedInOrder.Count > assumedBefore)
        {
            _assumed.Remove(_assumedInOrder[^1]);
            _assumedInOrder.RemoveAt(_assumedInOrder.Count - 1);
        }

        return same;
    }

    private static bool HaveSameBounds(object left, object right)
    {
        if (left is not Array first || right is not Array second)
        {
            return (left as Array ?? right as Array)?.GetType().IsSZArray != false;
        }

        return first.Rank == second.Rank && Enumerable.Range(0, first.Rank).All(dimension =>
            first.GetLowerBound(dimension) == second.GetLowerBound(dimension) && first.GetLength(dimension) == second.GetLength(dimension));
    }

    private static List<object?>? ItemsOf(object collection, CollectionShape? shape) =>
        (shape is null ? ((IEnumerable)collection).Cast<object?>().Take(KeyLimits.MaxElements) : shape.Items(collection)?.Cast<object?>())?.ToList();

    private static object? ComparerOf(object collection, CollectionShape? shape, int index) =>
        shape?.Comparers.ElementAtOrDefault(index)?.Invoke(collection) is var comparer && ComparerRule.IsDefault(comparer) ? null : comparer;

    private static object? GroupKeyOf(object collection) =>
        collection.GetType().IsIn("System.Linq") ? collection.GetType().DeclaredMethod("get_Key")?.Call(collection) : null;

    private bool AreSameOnSpareStack(object? left, object? right)
    {
        bool same = false;
        SpareStack.Run(() => same = AreSame(left, right));
        return same;
    }

    /// <summary>Compares what two values hold directly, and queues what they refer to.</summary>
    private bool Compare(object? left, object? right)
    {
        if (ReferenceEquals(left, right) || left is null || right is null)
        {
            return ReferenceEquals(left, right);
        }

        TypeShape shape = TypeShape.Of(left);
        TypeShape otherShape = TypeShape.Of(right);
        if (shape == otherShape && PlainValues.AreSame(left, right, shape) is bool same)
        {
            return same;
        }

        if (!_assumed.Add(new Pairing(left, right)))
        {
            return true;
        }

        _assumedInOrder.Add(new Pairing(left, right));
        return shape.Kind is ShapeKind.Collection or ShapeKind.Lazy && otherShape.Kind is ShapeKind.Collection or ShapeKind.Lazy
            ? CompareCollections(left, shape.Collection, right, otherShape.Collection)
            : shape == otherShape && CompareObjects(left, right, shape);
    }

    private bool CompareObjects(object left, object right, TypeShape shape)
    {
        if (left is Delegate function)
        {
            _pending.Push((function.Target, ((Delegate)right).Target));
            return function.Method == ((Delegate)right).Method;
        }

        CopyPlan plan = CopyPlan.Of(left);
        if (plan.Obstacle is null && !plan.Fields.HidesState(left) && !plan.Fields.HidesState(right))
        {
            QueueFields(left, right, plan.Fields.All);
            return true;
        }

        return (!ObjectMemory.HoldsReferences(left) && ObjectMemory.Bytes(left).SequenceEqual(ObjectMemory.Bytes(right)))
            || (shape.Kind == ShapeKind.OwnEquality ? left.Equals(right) : whenUnknown);
    }

    private void QueueFields(object left, object right, FieldInfo[] fields)
    {
        foreach (FieldInfo field in fields)
        {
            _pending.Push((field.GetValue(left), field.GetValue(right)));
        }
    }

    // The framework's collections stand in for each other: a result declared as an interface comes back from a store as a list.
    private bool CompareCollections(object left, CollectionShape? shape, object right, CollectionShape? otherShape)
    {
        if (shape?.IsCustom == true || otherShape?.IsCustom == true)
        {
            if (left.GetType() != right.GetType())
            {
                return false;
            }

            QueueFields(left, right, FieldSet.Of(left.GetType()).BesideItems);
        }

        if (shape?.Inner is not null || otherShape?.Inner is not null)
        {
            _pending.Push((shape?.Inner?.Invoke(left) ?? left, otherShape?.Inner?.Invoke(right) ?? right));
            return true;
        }

        bool isUnordered = shape?.IsUnordered == true;
        if (isUnordered != (otherShape?.IsUnordered == true) || (isUnordered && shape!.HoldsPairs != otherShape!.HoldsPairs) || !HaveSameBounds(left, right))
        {
            return false;
        }

        for (int index = 0; index < Math.Max(shape?.Comparers.Length ?? 0, otherShape?.Comparers.Length ?? 0); index++)
        {
            _pending.Push((ComparerOf(left, shape, index), ComparerOf(right, otherShape, index)));
        }

        _pending.Push((GroupKeyOf(left), GroupKeyOf(right)));
        return CompareItems(ItemsOf(left, shape), ItemsOf(right, otherShape), isUnordered);
    }

    private bool CompareItems(List<object?>? left, List<object?>? right, bool isUnordered)
    {
        if (left is null || right is null || left.Count != right.Count)
        {
            return left is null && right is null;
        }

        if (isUnordered)
        {
            return PairUp(left, right);
        }

        for (int index = 0; index < left.Count; index++)
        {
            _pending.Push((left[index], right[index]));
        }

        return true;
    }

    private bool PairUp(List<object?> left, List<object?> right)
    {
        // Reversed, so that items in the same order find their partners at the end of the list, where removing is cheap.
        Dictionary<int, List<object?>> candidates = Enumerable.Reverse(right).GroupBy(PlainValues.Sketch).ToDictionary(group => group.Key, group => group.ToList());
        foreach (object? item in left)
        {
            List<object?> alike = candidates.GetValueOrDefault(PlainValues.Sketch(item)) ?? [];
            int partner = alike.Count == 1 ? 0 : alike.FindLastIndex(candidate => AreSame(item, candidate));
            if (partner < 0)
            {
                return false;
            }

            if (alike.Count == 1)
            {
                _pending.Push((item, alike[0]));
            }

            alike.RemoveAt(partner);
        }

        return true;
    }

    private readonly record struct Pairing(object Left, object Right)
    {
        public bool Equals(Pairing other) => ReferenceEquals(Left, other.Left) && ReferenceEquals(Right, other.Right);

        public override int GetHashCode() => HashCode.Combine(RuntimeHelpers.GetHashCode(Left), RuntimeHelpers.GetHashCode(Right));
    }
}
