using System.Reflection.Metadata;
using Rote.Caching;
using Rote.CompilerServices;
using Rote.Diagnostics;

[assembly: MetadataUpdateHandler(typeof(HotReload))]

namespace Rote.Diagnostics;

/// <summary>Forgets results when Hot Reload changes the code that they may have come from.</summary>
internal static class HotReload
{
    // The runtime finds this method by its name.
    internal static void ClearCache(Type[]? updatedTypes)
    {
        foreach (MemoTable table in Realm.Process.Registry.ListTables())
        {
            table.ClearMemory();
        }
    }
}
