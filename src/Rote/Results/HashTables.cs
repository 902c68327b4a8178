using System.Collections;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Reflection;
using Rote.Keys.Shapes;

namespace Rote.Results;

/// <summary>
/// A cloned set or dictionary files its keys under the hashes of the originals. A copy of a key that is hashed
/// by identity has another hash, and would never be found, so such tables are filled again.
/// </summary>
internal static class HashTables
{
    private interface IRebuilder
    {
        /// <summary>Refills the table, or returns a new one like it.</summary>
        object Rebuild(object table);
    }

    internal static bool TryRepair(object source, object copy, CollectionShape shape)
    {
        Type type = copy.GetType().Lineage().First(level => level.IsFramework() && level.IsPublic);
        bool isLookup = type.IsMadeFrom(typeof(Lookup<,>));
        bool isHashed = shape.IsUnordered || type.Name is "OrderedDictionary`2" or "OrderedDictionary" or "HybridDictionary";
        if (isLookup ? CopyPlan.IsLeaf(type.GenericTypeArguments[0]) : !isHashed || !HasCopiedKeys(source, copy, type))
        {
            return true;
        }

        if (copy is IDictionary { IsReadOnly: false } dictionary)
        {
            Refill(dictionary);
            return true;
        }

        Type[] arguments = type.GenericTypeArguments;
        object? rebuilder = arguments.Length == 1 ? Reflect.TryCreate(typeof(SetRebuilder<>), arguments)
            : arguments.Length == 2 ? Reflect.TryCreate(typeof(MapRebuilder<,>), arguments)
            : null;
        return rebuilder is not null && TryOverwrite(copy, ((IRebuilder)rebuilder).Rebuild(copy));
    }

    private static bool HasCopiedKeys(object source, object copy, Type type) =>
        !(type.GenericTypeArguments is [Type key, ..] && CopyPlan.IsLeaf(key))
        && KeysOf(source).Zip(KeysOf(copy), IsSameKey).Contains(false);

    private static bool IsSameKey(object? original, object? copy) => ReferenceEquals(original, copy) || (original is ValueType && original.Equals(copy));

    private static IEnumerable<object?> KeysOf(object table) =>
        table is IDictionary dictionary ? EntriesOf(dictionary).Select(entry => entry.Key)
        : table is IDictionary<string, object?> named ? named.Keys
        : ((IEnumerable)table).Cast<object?>();

    private static IEnumerable<DictionaryEntry> EntriesOf(IDictionary dictionary)
    {
        IDictionaryEnumerator entries = dictionary.GetEnumerator();
        while (entries.MoveNext())
        {
            yield return entries.Entry;
        }
    }

    private static void Refill(IDictionary dictionary)
    {
        DictionaryEntry[] entries = [.. EntriesOf(dictionary)];
        dictionary.Clear();
        foreach (DictionaryEntry entry in entries)
        {
            dictionary[entry.Key] = entry.Value;
        }
    }

    // The other copies point at this object already, so it takes over the new table's fields.
    private static bool TryOverwrite(object copy, object rebuilt)
    {
        if (rebuilt.GetType() != copy.GetType())
        {
            return false;
        }

        foreach (FieldInfo field in FieldSet.Of(copy.GetType()).All)
        {
            field.SetValue(copy, field.GetValue(rebuilt));
        }

        return true;
    }

    private sealed class SetRebuilder<T> : IRebuilder
    {
        public object Rebuild(object table)
        {
            T[] items = [.. (IEnumerable<T>)table];
            if (table is HashSet<T> set)
            {
                set.Clear();
                set.UnionWith(items);
                return set;
            }

            return table is FrozenSet<T> frozen ? items.ToFrozenSet(frozen.Comparer) : ((ImmutableHashSet<T>)table).Clear().Union(items);
        }
    }

    private sealed class MapRebuilder<TKey, TValue> : IRebuilder
        where TKey : notnull
    {
        public object Rebuild(object table) => table switch
        {
            FrozenDictionary<TKey, TValue> frozen => frozen.ToArray().ToFrozenDictionary(frozen.Comparer),
            ImmutableDictionary<TKey, TValue> immutable => immutable.Clear().AddRange(immutable.ToArray()),
            _ => ((ILookup<TKey, TValue>)table)
                .SelectMany(group => group, (group, item) => (group.Key, Item: item))
                .ToLookup(pair => pair.Key, pair => pair.Item, ComparerOf(table)),
        };

        private static IEqualityComparer<TKey>? ComparerOf(object lookup) =>
            (IEqualityComparer<TKey>?)Array.Find(FieldSet.Of(lookup.GetType()).All, field => field.FieldType == typeof(IEqualityComparer<TKey>))?.GetValue(lookup);
    }
}
