using Rote.Caching;
using Rote.CompilerServices;
using Rote.Stores;

namespace Rote;

/// <summary>Operations on all caches, and memoization without the attribute.</summary>
public static partial class Memo
{
    /// <summary>The <c>MaxSize</c> of a cache that never evicts.</summary>
    public const long Unbounded = long.MaxValue;

    /// <summary>The caches that are in use. Rote keeps none of them alive.</summary>
    public static IReadOnlyList<MemoCache> Caches =>
        [.. Realm.Current.Registry.ListTables().Where(static table => table is not CompactResults { StandsForAny: false }).Select(static table => table.Handle).Distinct()];

    /// <summary>The innermost memoized body that is running in this async flow.</summary>
    public static MemoContext Current => new(Flight.Current);

    /// <summary>Returns the handle of a memoized method or function.</summary>
    /// <exception cref="ArgumentException">The function is not memoized.</exception>
    public static MemoCache CacheOf(Delegate function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return (function.Target as IMemoizedFunction)?.Cache
            ?? HandleLocator.Find(function)
            ?? throw new ArgumentException(
                $"{function.Method.Name} is not memoized. Pass a method marked [Memoize] itself, not a lambda that calls it, or a function made by Memo.Of.",
                nameof(function));
    }

    /// <summary>Drops the entries of every cache that carry a tag, in the store and on other nodes too. Tags are case-sensitive.</summary>
    public static void Invalidate(string tag)
    {
        ArgumentNullException.ThrowIfNull(tag);
        Realm.Current.Invalidate(tag);
    }

    /// <inheritdoc cref="Invalidate"/>
    public static ValueTask InvalidateAsync(string tag, CancellationToken ct = default)
    {
        ArgumentNullException.ThrowIfNull(tag);
        return Realm.Current.InvalidateAsync(tag, ct);
    }

    /// <summary>Empties every cache, and the store.</summary>
    public static void ClearAll()
    {
        foreach (MemoTable table in Realm.Current.Registry.ListTables())
        {
            table.ClearMemory();
        }

        Realm.Current.Invalidate(StoreTags.Everything);
    }

    /// <summary>Prints a table of the caches, ranked by time saved, and points out those that never hit or keep evicting.</summary>
    public static string Report() => Diagnostics.Report.Print(Realm.Current.Registry.TotalsByName());

    /// <summary>Changes the process-wide settings. Scopes of <see cref="Isolate"/> that are open keep theirs.</summary>
    public static void Configure(Action<MemoSettings> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        Realm.Process.Configure(configure);
    }

    /// <summary>
    /// Gives this async flow fresh, empty caches until the result is disposed. Its settings start as a copy of those in force.
    /// </summary>
    public static IDisposable Isolate(Action<MemoSettings>? configure = null) => Realm.Isolate(configure);
}
