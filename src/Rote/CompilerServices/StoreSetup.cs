using System.ComponentModel;

namespace Rote.CompilerServices;

/// <summary>Tells the runtime what an assembly needs of stores. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class StoreSetup
{
    private static Lazy<IMemoStore>? _defaultStore;
    private static volatile bool _hasStoredDependents;

    /// <summary>The store to use where none is set, created on first use.</summary>
    internal static IMemoStore? DefaultStore => Volatile.Read(ref _defaultStore)?.Value;

    /// <summary>Whether a stored result may depend on a cache that does not itself persist.</summary>
    internal static bool HasStoredDependents => _hasStoredDependents;

    /// <summary>Names the store to use where none is set. The first call wins.</summary>
    public static void UseByDefault(Func<IMemoStore> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        Interlocked.CompareExchange(ref _defaultStore, new Lazy<IMemoStore>(create), null);
    }

    /// <summary>Notes that a member both persists and tracks dependencies, so removals from any cache must reach the store.</summary>
    public static void NoteStoredDependents() => _hasStoredDependents = true;
}
