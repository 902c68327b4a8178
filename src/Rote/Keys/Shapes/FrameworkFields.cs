using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Rote.Keys.Shapes;

/// <summary>Has Native AOT keep the field metadata of the framework's tuples and common collections.</summary>
internal static class FrameworkFields
{
    private const DynamicallyAccessedMemberTypes Fields = DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.NonPublicFields;
    private const DynamicallyAccessedMemberTypes FieldsAndNodes = Fields | DynamicallyAccessedMemberTypes.NonPublicNestedTypes;

    [DynamicDependency(Fields, typeof(ValueTuple<>))]
    [DynamicDependency(Fields, typeof(ValueTuple<,>))]
    [DynamicDependency(Fields, typeof(ValueTuple<,,>))]
    [DynamicDependency(Fields, typeof(ValueTuple<,,,>))]
    [DynamicDependency(Fields, typeof(ValueTuple<,,,,>))]
    [DynamicDependency(Fields, typeof(ValueTuple<,,,,,>))]
    [DynamicDependency(Fields, typeof(ValueTuple<,,,,,,>))]
    [DynamicDependency(Fields, typeof(ValueTuple<,,,,,,,>))]
    [DynamicDependency(Fields, typeof(Tuple<>))]
    [DynamicDependency(Fields, typeof(Tuple<,>))]
    [DynamicDependency(Fields, typeof(Tuple<,,>))]
    [DynamicDependency(Fields, typeof(Tuple<,,,>))]
    [DynamicDependency(Fields, typeof(Tuple<,,,,>))]
    [DynamicDependency(Fields, typeof(Tuple<,,,,,>))]
    [DynamicDependency(Fields, typeof(Tuple<,,,,,,>))]
    [DynamicDependency(Fields, typeof(Tuple<,,,,,,,>))]
    [DynamicDependency(Fields, typeof(KeyValuePair<,>))]
    [DynamicDependency(Fields, typeof(DictionaryEntry))]
    [DynamicDependency(Fields, typeof(Memory<>))]
    [DynamicDependency(Fields, typeof(ReadOnlyMemory<>))]
    [DynamicDependency(Fields, typeof(ArraySegment<>))]
    [DynamicDependency(Fields, typeof(StringBuilder))]
    [DynamicDependency(Fields, typeof(List<>))]
    [DynamicDependency(Fields, typeof(Queue<>))]
    [DynamicDependency(Fields, typeof(Stack<>))]
    [DynamicDependency(Fields, typeof(LinkedList<>))]
    [DynamicDependency(Fields, typeof(LinkedListNode<>))]
    [DynamicDependency(FieldsAndNodes, typeof(HashSet<>))]
    [DynamicDependency(FieldsAndNodes, typeof(Dictionary<,>))]
    [DynamicDependency(Fields, typeof(Dictionary<,>.KeyCollection))]
    [DynamicDependency(Fields, typeof(Dictionary<,>.ValueCollection))]
    [DynamicDependency(Fields, typeof(SortedList<,>))]
    [DynamicDependency(FieldsAndNodes, typeof(SortedSet<>))]
    [DynamicDependency(Fields, typeof(SortedDictionary<,>))]
    [DynamicDependency(FieldsAndNodes, typeof(OrderedDictionary<,>))]
    [DynamicDependency(FieldsAndNodes, typeof(ConcurrentDictionary<,>))]
    [DynamicDependency(FieldsAndNodes, typeof(Hashtable))]
    [DynamicDependency(Fields, typeof(ArrayList))]
    [DynamicDependency(Fields, typeof(BitArray))]
    [DynamicDependency(Fields, typeof(Collection<>))]
    [DynamicDependency(Fields, typeof(ReadOnlyCollection<>))]
    [DynamicDependency(Fields, typeof(ReadOnlyDictionary<,>))]
    [DynamicDependency(Fields, typeof(ReadOnlySet<>))]
    [DynamicDependency(Fields, typeof(ImmutableArray<>))]
    [DynamicDependency(FieldsAndNodes, typeof(ImmutableList<>))]
    internal static void Preserve()
    {
        // The attributes do the work, as long as something calls this.
    }
}
