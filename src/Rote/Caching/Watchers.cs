using System.Runtime.CompilerServices;

namespace Rote.Caching;

/// <summary>
/// Counts the reasons why a hit might depend on who is calling: open isolation scopes, running bodies that track
/// dependencies, and settings that observe calls. While there are none, a hit reads no async-local state.
/// </summary>
internal static class Watchers
{
    private static int s_count;

    internal static bool Any
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Volatile.Read(ref s_count) != 0;
    }

    /// <summary>Whether the settings in force, or the body that is running, must hear of this flow's hits.</summary>
    internal static bool ObserveHits(Realm realm) => realm.ObservesCalls || Flight.Innermost is { Rules.TracksDependencies: true };

    internal static void Add(int count) => Interlocked.Add(ref s_count, count);
}
