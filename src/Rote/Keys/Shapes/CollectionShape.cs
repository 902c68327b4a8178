using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Collections.Specialized;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Rote.Keys.Shapes;

/// <summary>Lists everything by which a function could tell two collections of one type apart.</summary>
internal sealed class CollectionShape
{
    private const string Generic = "System.Collections.Generic.";
    private const string Immutable = "System.Collections.Immutable.";
    private const string Concurrent = "System.Collections.Concurrent.";
    private const string Frozen = "System.Collections.Frozen.";
    private const string ObjectModel = "System.Collections.ObjectModel.";

    /// <summary>The type that names the collection: never one of the framework's private subclasses.</summary>
    internal Type Type { get; private set; } = typeof(object);

    internal Type ItemType { get; private set; } = typeof(object);

    internal bool IsUnordered { get; private init; }

    internal Func<object, object?>[] Comparers { get; private init; } = [];

    /// <summary>For a wrapper, reads the collection inside it.</summary>
    internal Func<object, object?>? Inner { get; private init; }

    /// <summary>Whether the user's code declares the type, whose fields then count as well.</summary>
    internal bool IsCustom { get; private set; }

    /// <summary>Whether the framework may keep state in it that is not listed here. Only the same instance is then the same.</summary>
    internal bool IsUnfamiliar { get; private init; }

    /// <summary>Whether <c>Count</c> and <c>CopyTo</c> can be trusted, which spares allocating an enumerator.</summary>
    internal bool CopiesOut { get; private set; }

    internal bool HoldsPairs => ItemType.IsMadeFrom(typeof(KeyValuePair<,>)) || ItemType == typeof(DictionaryEntry);

    private Func<object, IEnumerable?>? Reader { get; init; }

    /// <summary>Describes a type, or returns null if it is no collection.</summary>
    internal static CollectionShape? Of(Type type)
    {
        if (type.IsArray)
        {
            return new CollectionShape { Type = type, ItemType = type.GetElementType()! };
        }

        if (type.IsCollectionLiteral())
        {
            return new CollectionShape { Type = type, ItemType = type.ItemType() };
        }

        Type framework = type.Lineage().First(Reflect.IsFramework);
        Type named = framework.IsIn("System.Collections.Frozen") ? framework.Lineage().First(level => level.IsPublic) : framework;
        CollectionShape? shape = Familiar(named);
        if (shape is not null)
        {
            shape.CopiesOut = type == framework && !named.IsIn("System.Collections.Concurrent");
        }
        else if (Array.Exists(type.Interfaces(), IsCollectionInterface))
        {
            shape = new CollectionShape { IsUnfamiliar = framework != typeof(object) && framework != typeof(ValueType) };
        }
        else
        {
            return null;
        }

        shape.IsCustom = type != framework;
        shape.Type = shape.IsCustom ? type : named;
        shape.ItemType = type.IsMadeFrom(typeof(Memory<>)) || type.IsMadeFrom(typeof(ReadOnlyMemory<>)) ? type.GenericTypeArguments[0]
            : shape.Reader is null ? type.ItemType()
            : named.ItemType();
        return shape;
    }

    /// <summary>The items, or null for a default struct that has not even an empty array.</summary>
    internal IEnumerable? Items(object collection) => Reader is null ? (IEnumerable)collection : Reader(collection);

    private static bool IsCollectionInterface(Type face) =>
        face == typeof(ICollection) || face.IsMadeFrom(typeof(ICollection<>)) || face.IsMadeFrom(typeof(IReadOnlyCollection<>));

    [DynamicDependency("get_Comparer", typeof(HashSet<>))]
    [DynamicDependency("get_Comparer", typeof(SortedSet<>))]
    [DynamicDependency("get_Comparer", typeof(FrozenSet<>))]
    [DynamicDependency("get_Comparer", typeof(Dictionary<,>))]
    [DynamicDependency("get_Comparer", typeof(SortedDictionary<,>))]
    [DynamicDependency("get_Comparer", typeof(SortedList<,>))]
    [DynamicDependency("get_Comparer", typeof(OrderedDictionary<,>))]
    [DynamicDependency("get_Comparer", typeof(FrozenDictionary<,>))]
    [DynamicDependency("get_Comparer", typeof(ConcurrentDictionary<,>))]
    [DynamicDependency("get_Comparer", typeof(KeyedCollection<,>))]
    [DynamicDependency("get_EqualityComparer", typeof(Hashtable))]
    [DynamicDependency("get_KeyComparer", typeof(ImmutableHashSet<>))]
    [DynamicDependency("get_KeyComparer", typeof(ImmutableSortedSet<>))]
    [DynamicDependency("get_KeyComparer", typeof(ImmutableDictionary<,>))]
    [DynamicDependency("get_KeyComparer", typeof(ImmutableSortedDictionary<,>))]
    [DynamicDependency("get_ValueComparer", typeof(ImmutableDictionary<,>))]
    [DynamicDependency("get_ValueComparer", typeof(ImmutableSortedDictionary<,>))]
    [DynamicDependency("get_Items", typeof(Collection<>))]
    [DynamicDependency("get_Items", typeof(ReadOnlyCollection<>))]
    [DynamicDependency("get_Set", typeof(ReadOnlySet<>))]
    [DynamicDependency("get_Dictionary", typeof(ReadOnlyDictionary<,>))]
    [DynamicDependency("get_IsDefault", typeof(ImmutableArray<>))]
    [DynamicDependency("get_Array", typeof(ArraySegment<>))]
    [DynamicDependency("ToArray", typeof(Memory<>))]
    [DynamicDependency("ToArray", typeof(ReadOnlyMemory<>))]
    private static CollectionShape? Familiar(Type type) => type.DefinitionName() switch
    {
        Generic + "List`1" or Generic + "Queue`1" or Generic + "Stack`1" or Generic + "LinkedList`1" or Generic + "Dictionary`2+ValueCollection"
            or Immutable + "ImmutableList`1" or Concurrent + "ConcurrentQueue`1" or Concurrent + "ConcurrentStack`1"
            or Concurrent + "ConcurrentBag`1" or Immutable + "ImmutableQueue`1" or Immutable + "ImmutableStack`1"
            or "System.Collections.ArrayList" or "System.Collections.BitArray" or "System.Collections.Queue" or "System.Collections.Stack"
            or "System.Collections.Specialized.StringCollection" => new(),

        Generic + "HashSet`1" or Generic + "Dictionary`2" or Frozen + "FrozenSet`1" or Frozen + "FrozenDictionary`2"
            or Concurrent + "ConcurrentDictionary`2" => new() { IsUnordered = true, Comparers = [Getter(type, "Comparer")] },
        Immutable + "ImmutableHashSet`1" => new() { IsUnordered = true, Comparers = [Getter(type, "KeyComparer")] },
        Immutable + "ImmutableDictionary`2" => new() { IsUnordered = true, Comparers = [Getter(type, "KeyComparer"), Getter(type, "ValueComparer")] },
        "System.Collections.Hashtable" => new() { IsUnordered = true, Comparers = [Getter(type, "EqualityComparer")] },
        "System.Dynamic.ExpandoObject" => new() { IsUnordered = true },

        Generic + "SortedSet`1" or Generic + "SortedDictionary`2" or Generic + "SortedList`2" or Generic + "OrderedDictionary`2"
            or ObjectModel + "KeyedCollection`2" => new() { Comparers = [Getter(type, "Comparer")] },
        Immutable + "ImmutableSortedSet`1" => new() { Comparers = [Getter(type, "KeyComparer")] },
        Immutable + "ImmutableSortedDictionary`2" => new() { Comparers = [Getter(type, "KeyComparer"), Getter(type, "ValueComparer")] },
        Generic + "Dictionary`2+KeyCollection" when FieldSet.Of(type).All is [FieldInfo owner] =>
            new() { Comparers = [Then(owner, Getter(owner.FieldType, "Comparer"))] },

        ObjectModel + "Collection`1" or ObjectModel + "ReadOnlyCollection`1" or ObjectModel + "ObservableCollection`1"
            or ObjectModel + "ReadOnlyObservableCollection`1" => new() { Inner = Getter(type, "Items") },
        ObjectModel + "ReadOnlySet`1" => new() { Inner = Getter(type, "Set") },
        ObjectModel + "ReadOnlyDictionary`2" => new() { Inner = Getter(type, "Dictionary") },

        Immutable + "ImmutableArray`1" => new() { Reader = Unless(Getter(type, "IsDefault"), true) },
        "System.ArraySegment`1" => new() { Reader = Unless(Getter(type, "Array"), null) },
        "System.Memory`1" or "System.ReadOnlyMemory`1" => new() { Reader = ToArray(type.DeclaredMethod("ToArray")!) },
        "System.Collections.Specialized.NameValueCollection" => new() { IsUnfamiliar = true, Reader = NamesAndValues },
        _ => null,
    };

    private static Func<object, object?> Getter(Type type, string property) =>
        type.Lineage().Select(level => level.DeclaredMethod("get_" + property)).First(getter => getter is not null)!.Call;

    private static Func<object, object?> Then(FieldInfo field, Func<object, object?> next) => value => next(field.GetValue(value)!);

    private static Func<object, IEnumerable?> Unless(Func<object, object?> getter, object? absent) =>
        value => Equals(getter(value), absent) ? null : (IEnumerable)value;

    private static Func<object, IEnumerable?> ToArray(MethodInfo method) => value => (IEnumerable?)method.Call(value);

    // Its own enumerator yields the names alone.
    private static IEnumerable NamesAndValues(object collection)
    {
        var pairs = (NameValueCollection)collection;
        return Enumerable.Range(0, pairs.Count).Select(index => KeyValuePair.Create(pairs.GetKey(index), pairs.GetValues(index)));
    }
}
