using System.Reflection.Metadata;
using Rote.Caching;
using Rote.CompilerServices;
using Rote.Diagnostics;

[assembly: MetadataUpdateHandler(typeof(HotReload))]

namespace Rote.Diagnostics;

/// <summary>Forgets results when Hot Reload changes the code that they may have come from.</summary>
internal static class HotReload
{
    /// <summary>Whether fingerprints may no longer describe the code, so that stored results must be neither read nor written.</summary>
    internal static bool HasEditedCode { get; private set; }

    // The runtime finds this method by its name.
    internal static void ClearCache(Type[]? updatedTypes)
    {
        HasEditedCode = true;
        foreach (MemoTable table in Realm.Process.Registry.ListTables())
        {
            table.ClearMemory();
        }
    }
}
