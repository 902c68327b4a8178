using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Rote.Sqlite;

/// <summary>Decides where a store's file goes.</summary>
internal static partial class CachePaths
{
    private const string FolderVariable = "ROTE_CACHE_DIR";

    private static string Home => Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    /// <summary>The file of this application.</summary>
    public static string Default()
    {
        var application = Assembly.GetEntryAssembly()?.GetName().Name ?? "application";
        var chosen = Environment.GetEnvironmentVariable(FolderVariable)?.Trim().Trim('"', '\'').Trim();
        if (!string.IsNullOrEmpty(chosen))
        {
            return Path.GetFullPath(Path.Join(ExpandHome(ExpandVariables(chosen)), application + ".db"));
        }

        // Every program of this user shares the folder, and names such as "app" are common, so the location counts too.
        var location = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(AppContext.BaseDirectory)), 0, 6);
        return Path.GetFullPath(Path.Join(UserCacheFolder(), "rote", $"{application}-{location}.db"));
    }

    public static string Stated(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (string.IsNullOrWhiteSpace(path) || path == ":memory:" || ConnectionString().IsMatch(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new ArgumentException($"SqliteStore takes the path of a file, such as \"cache/results.db\", but was given \"{path}\".", nameof(path));
        }

        return Path.GetFullPath(ExpandHome(path));
    }

    private static string UserCacheFolder()
    {
        if (OperatingSystem.IsWindows())
        {
            return Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        }

        return Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } stated && Path.IsPathRooted(stated)
            ? stated
            : Path.Join(Home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
    }

    private static string ExpandHome(string path) =>
        path is "~" or ['~', '/' or '\\', ..] ? Path.Join(Home, path[1..].TrimStart('/', '\\')) : path;

    // No shell expands a value that comes from a launch profile, a service unit or an .env file.
    private static string ExpandVariables(string text) =>
        Variable().Replace(text, match => Environment.GetEnvironmentVariable(match.Groups["name"].Value) ?? match.Value);

    [GeneratedRegex(@"\$(?<name>\w+)|\$\{(?<name>\w+)\}|%(?<name>\w+)%")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^\s*(data ?source|filename)\s*=", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ConnectionString();
}
