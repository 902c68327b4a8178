using System.Collections;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;

namespace Rote.Keys.Shapes;

/// <summary>Has Native AOT keep the field metadata of the framework's tuples and common collections.</summary>
internal static class FrameworkFields
{
    private const DynamicallyAccessedMemberTypes Fields = DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.NonPublicFields;
    private const string CoreLibrary = "System.Private.CoreLib";

    /// <summary>Whether a type is one of the tuples and pairs below, which are common enough to be spared a check for each value.</summary>
    internal static bool AreComplete(Type type) =>
        type.Assembly == typeof(object).Assembly && (type.IsAssignableTo(typeof(ITuple)) || type.IsMadeFrom(typeof(KeyValuePair<,>)));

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
    [DynamicDependency(Fields, typeof(HashSet<>))]
    [DynamicDependency(Fields, "System.Collections.Generic.HashSet`1.Entry", CoreLibrary)]
    [DynamicDependency(Fields, typeof(Dictionary<,>))]
    [DynamicDependency(Fields, "System.Collections.Generic.Dictionary`2.Entry", CoreLibrary)]
    [DynamicDependency(Fields, typeof(Dictionary<,>.KeyCollection))]
    [DynamicDependency(Fields, typeof(Dictionary<,>.ValueCollection))]
    [DynamicDependency(Fields, typeof(SortedList<,>))]
    [DynamicDependency(Fields, typeof(SortedSet<>))]
    [DynamicDependency(Fields, "System.Collections.Generic.SortedSet`1.Node", "System.Collections")]
    [DynamicDependency(Fields, typeof(SortedDictionary<,>))]
    [DynamicDependency(Fields, typeof(Collection<>))]
    [DynamicDependency(Fields, typeof(ReadOnlyCollection<>))]
    [DynamicDependency(Fields, typeof(ReadOnlyDictionary<,>))]
    [DynamicDependency(Fields, typeof(ReadOnlySet<>))]
    [DynamicDependency(Fields, typeof(ImmutableArray<>))]
    [DynamicDependency(Fields, typeof(ImmutableList<>))]
    [DynamicDependency(Fields, "System.Collections.Immutable.ImmutableList`1.Node", "System.Collections.Immutable")]
    internal static void Preserve()
    {
        // The attributes do the work, as long as something calls this.
    }
}
