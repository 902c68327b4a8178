using Microsoft.Data.Sqlite;

namespace Rote.Stores.Tests;

/// <summary>Looks into a SQLite file as another program would.</summary>
internal static class Sql
{
    public static SqliteConnection Open(string path)
    {
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        connection.Open();
        return connection;
    }

    public static object Run(this SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public static object Run(string path, string sql)
    {
        using var connection = Open(path);
        return connection.Run(sql);
    }
}
