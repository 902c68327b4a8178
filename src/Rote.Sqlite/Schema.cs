using System.Globalization;
using Rote.Stores;

namespace Rote.Sqlite;

/// <summary>The file format. A file is written to only once it is known to be empty or in this format.</summary>
internal static class Schema
{
    private const long ApplicationId = 0x526F7465; // "Rote"
    private const long Version = 1;

    // Ids only grow, so they order entries by age. A row of `doomed` hides the entries up to `last_entry`
    // that carry its tag, until they have been deleted. Times are Unix milliseconds.
    private const string Tables = """
        CREATE TABLE entries (id INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT NOT NULL UNIQUE, expires INTEGER, data BLOB NOT NULL);
        CREATE INDEX entries_by_expiry ON entries (expires) WHERE expires IS NOT NULL;
        CREATE TABLE tags (entry INTEGER NOT NULL, tag TEXT NOT NULL, PRIMARY KEY (entry, tag)) WITHOUT ROWID;
        CREATE INDEX tags_by_name ON tags (tag);
        CREATE TRIGGER forget_tags AFTER DELETE ON entries BEGIN DELETE FROM tags WHERE entry = old.id; END;
        CREATE TABLE doomed (tag TEXT PRIMARY KEY, last_entry INTEGER NOT NULL) WITHOUT ROWID;
        CREATE TABLE invalidations (stamp INTEGER PRIMARY KEY, tag TEXT NOT NULL UNIQUE);
        CREATE TABLE leases (key TEXT PRIMARY KEY, owner TEXT NOT NULL, expires INTEGER NOT NULL) WITHOUT ROWID;
        """;

    public static Connection Open(string path)
    {
        CreateFolder(Path.GetDirectoryName(path)!);
        var connection = new Connection(path);
        try
        {
            if (IsEmpty(connection, path))
            {
                connection.ExecuteScript("PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL;");
                connection.InTransaction(() => IsEmpty(connection, path) && Create(connection));
            }

            // NORMAL: a commit survives the death of the process, and a power cut loses only the latest ones.
            connection.ExecuteScript("""
                PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 4194304; PRAGMA cache_size = -16384;
                """);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private static void CreateFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
        }
        else
        {
            Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }

    private static bool IsEmpty(Connection connection, string path)
    {
        using var rows = connection.Query(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version");
        rows.Next();
        return (rows.Number(0), rows.Number(1), rows.Number(2)) switch
        {
            // SQLite reads a file of one byte as an empty database.
            (0, 0, 0) when new FileInfo(path).Length != 1 => true,
            (ApplicationId, Version, _) => false,
            (ApplicationId, > Version and var version, _) => throw new InvalidDataException(
                $"{path} was written by a newer Rote (format {version}; this one reads {Version}), and was left as it is. " +
                "Update Rote.Sqlite, or give SqliteStore another path."),
            _ => throw new InvalidDataException($"{path} is not a Rote store, and was left as it is. Give SqliteStore another path."),
        };
    }

    private static bool Create(Connection connection)
    {
        connection.ExecuteScript(string.Create(
            CultureInfo.InvariantCulture, $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}; {Tables}"));
        connection.Execute("INSERT INTO invalidations VALUES (?, '')", InvalidationFeed.NewOrigin());
        return true;
    }
}
