using System.Runtime.CompilerServices;

namespace Rote.Hosting.Tests;

internal static class CacheFolder
{
    // A sample brings in Rote.Sqlite, so an invalidation opens the default store. That must not be in the user's cache folder.
    [ModuleInitializer]
    internal static void KeepInBuildOutput() => Environment.SetEnvironmentVariable("ROTE_CACHE_DIR", Path.Combine(AppContext.BaseDirectory, "cache"));
}
