using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;
using Rote.Keys.Reading;
using Rote.Keys.Shapes;

namespace Rote.Results;

/// <summary>
/// Copies an object graph, field by field and without recursion. It finds every object first, marks those
/// from which something mutable can be reached, clones them, and then points the clones at each other.
/// So shared references and cycles keep their shape, and an immutable part stays the same object.
/// </summary>
internal sealed class GraphCopier
{
    private const int None = -1;
    private const string HiddenFields = "has fields that Native AOT has hidden";

    /// <summary>Entities with their own equality may lead to a whole database.</summary>
    private const int MostEntitiesInKey = 1000;

    private readonly Dictionary<object, int> _indexes = new(ReferenceEqualityComparer.Instance);
    private readonly List<Node> _nodes = [];
    private readonly List<(int Owner, int Next)> _references = [];
    private readonly Stack<int> _changed = new();
    private readonly CopyScope _scope;
    private int _entities;

    private GraphCopier(CopyScope scope) => _scope = scope;

    private Span<Node> Nodes => CollectionsMarshal.AsSpan(_nodes);

    /// <exception cref="NotCopyableException">The scope is <see cref="CopyScope.Everything"/>, and a part cannot be copied.</exception>
    internal static object Copy(object root, CopyScope scope)
    {
        CopyPlan plan = CopyPlan.Of(root);
        return plan.IsConstant ? root
            : root is Array { Length: > 0 } flat && !plan.HasLinkedElements ? flat.Clone()
            : new GraphCopier(scope).Run(root);
    }

    private object Run(object root)
    {
        Find(root, None, isFrozen: false);
        for (int index = 0; index < _nodes.Count; index++)
        {
            Scan(_nodes[index].Source, _nodes[index].Plan, index);
        }

        CloneWhatCanChange();
        foreach (Node node in _nodes)
        {
            if (node.Copy is not null && node.Copy != node.Source)
            {
                Redirect(node.Source, node.Copy, node.Plan);
            }
        }

        // Inner tables come later in the list, and the hash of an outer key may depend on them.
        for (int index = _nodes.Count - 1; index >= 0; index--)
        {
            if (_nodes[index] is { Copy: { } copy, Plan: { IsRefilled: false, Collection: { } collection } } node && !HashTables.TryRepair(node.Source, copy, collection))
            {
                RefuseIfRequired(node.Source, "cannot be rebuilt around the copies of its keys");
                return root;
            }
        }

        return CopyOf(root);
    }

    private void Find(object? value, int owner, bool isFrozen)
    {
        if (value is null)
        {
            return;
        }

        CopyPlan plan = CopyPlan.Of(value);
        if (plan.IsConstant)
        {
            return;
        }

        if (!_indexes.TryGetValue(value, out int index))
        {
            if (!IsInScope(plan, isRoot: owner == None) || !CanOpen(value, plan, out bool isOpaque))
            {
                return;
            }

            _indexes[value] = index = _nodes.Count;
            _nodes.Add(new Node(value, plan));
            if (plan.IsMutable || isOpaque)
            {
                _changed.Push(index);
            }
        }

        if (value is Array { Length: > 0 } && !isFrozen)
        {
            _changed.Push(index);
        }

        if (owner != None)
        {
            _references.Add((owner, _nodes[index].LastReference));
            Nodes[index].LastReference = _references.Count - 1;
        }
    }

    private bool IsInScope(CopyPlan plan, bool isRoot) => _scope switch
    {
        CopyScope.Everything => true,
        CopyScope.Contents => plan.IsContents,
        _ when isRoot => plan.IsContents || !plan.Type.IsFramework(),
        CopyScope.KeyState => plan.IsContents || (plan.HasOwnEquality && _entities++ < MostEntitiesInKey),
        _ => false,
    };

    /// <summary>Whether all that a value refers to can be found. An opaque one has unlisted fields, none of them a reference.</summary>
    private bool CanOpen(object value, CopyPlan plan, out bool isOpaque)
    {
        isOpaque = plan.Obstacle is null && value is not Array && !plan.IsRefilled && plan.Fields.HidesState(value);
        string? obstacle = isOpaque && ObjectMemory.HoldsReferences(value)
            ? plan.Fields.IsBuffer ? "is an inline array of references" : HiddenFields
            : plan.Obstacle;
        if (obstacle is not null)
        {
            RefuseIfRequired(value, obstacle);
        }

        return obstacle is null;
    }

    private void RefuseIfRequired(object value, string obstacle)
    {
        if (_scope == CopyScope.Everything)
        {
            throw new NotCopyableException($"{Literals.NameOf(value.GetType())} {obstacle}");
        }
    }

    /// <summary>Finds what an object, or a struct inside it, refers to.</summary>
    private void Scan(object value, CopyPlan plan, int owner)
    {
        foreach (FieldInfo field in plan.Links)
        {
            Follow(field.GetValue(value), field.FieldType, owner, plan.IsFrozen && field.FieldType.IsArray);
        }

        if (plan.HasLinkedElements || plan.IsRefilled)
        {
            foreach (object? item in (IEnumerable)value)
            {
                Follow(item, plan.Collection!.ItemType, owner, isFrozen: false);
            }
        }
    }

    private void Follow(object? value, Type declared, int owner, bool isFrozen)
    {
        if (!declared.IsValueType)
        {
            Find(value, owner, isFrozen);
        }
        else if (value is not null && CopyPlan.Of(value) is { IsConstant: false } plan && CanOpen(value, plan, out _))
        {
            Scan(value, plan, owner);
        }
    }

    private void CloneWhatCanChange()
    {
        while (_changed.TryPop(out int index))
        {
            ref Node node = ref Nodes[index];
            if (node.Copy is null)
            {
                node.Copy = node.Plan.IsRefilled ? NewLike(node) : ObjectMemory.Clone(node.Source);
                for (int reference = node.LastReference; reference != None; reference = _references[reference].Next)
                {
                    _changed.Push(_references[reference].Owner);
                }
            }
        }
    }

    private object NewLike(Node node)
    {
        object? empty = Refills.NewLike(node.Source, node.Plan.Collection!.ItemType);
        if (empty is null)
        {
            RefuseIfRequired(node.Source, HiddenFields);
        }

        return empty ?? node.Source;
    }

    /// <summary>Points a clone, or a struct inside one, at the other clones.</summary>
    private void Redirect(object source, object copy, CopyPlan plan)
    {
        foreach (FieldInfo slot in plan.Fields.CacheSlots)
        {
            slot.SetValue(copy, null);
        }

        foreach (FieldInfo field in plan.Links)
        {
            field.SetValue(copy, Redirected(field.GetValue(copy), field.FieldType));
        }

        if (plan.IsRefilled)
        {
            Refills.Fill(copy, [.. ((IEnumerable)source).Cast<object?>().Select(item => Redirected(item, plan.Collection!.ItemType))]);
        }
        else if (plan.HasLinkedElements)
        {
            RedirectElements((Array)copy, plan.Collection!.ItemType);
        }
    }

    private void RedirectElements(Array array, Type declared)
    {
        int[] place = [.. Enumerable.Range(0, array.Rank).Select(array.GetLowerBound)];
        for (long left = array.LongLength; left > 0; left--)
        {
            array.SetValue(Redirected(array.GetValue(place), declared), place);
            for (int dimension = array.Rank - 1; dimension >= 0 && place[dimension]++ == array.GetUpperBound(dimension); dimension--)
            {
                place[dimension] = array.GetLowerBound(dimension);
            }
        }
    }

    private object? Redirected(object? value, Type declared)
    {
        if (value is null || !declared.IsValueType)
        {
            return value is null ? null : CopyOf(value);
        }

        // Reading a struct boxed it afresh, so the box can be changed in place.
        if (CopyPlan.Of(value) is { IsConstant: false } plan)
        {
            Redirect(value, value, plan);
        }

        return value;
    }

    private object CopyOf(object value) => _indexes.TryGetValue(value, out int index) ? _nodes[index].Copy ?? value : value;

    private record struct Node(object Source, CopyPlan Plan)
    {
        internal object? Copy { get; set; }

        /// <summary>The head of this object's list of references from others.</summary>
        internal int LastReference { get; set; } = None;
    }
}

/// <summary>Says which part of a value stands in the way of a copy.</summary>
internal sealed class NotCopyableException(string message) : Exception(message);
