using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Rote.Sqlite;

/// <summary>One connection with its prepared statements, for one thread at a time.</summary>
/// <remarks>
/// Statements run on the native handle, because <see cref="SqliteCommand"/> sleeps on the calling thread
/// while another process holds the lock. Here a locked file throws at once and the caller decides how to wait.
/// </remarks>
internal sealed class Connection : IDisposable
{
    private readonly Dictionary<string, sqlite3_stmt> _statements = new(ReferenceEqualityComparer.Instance);
    private readonly SqliteConnection _connection;

    public Connection(string path)
    {
        _connection = new(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, ForeignKeys = null }.ToString());
        _connection.Open();
    }

    public long LastInsertedId => raw.sqlite3_last_insert_rowid(Handle);

    private sqlite3 Handle => _connection.Handle!;

    /// <summary>Binds a statement, which must be a constant. Dispose the rows to end its read of the file.</summary>
    public Rows Query(string sql, params ReadOnlySpan<Parameter> parameters)
    {
        if (!_statements.TryGetValue(sql, out var statement))
        {
            Check(raw.sqlite3_prepare_v2(Handle, sql, out statement));
            _statements.Add(sql, statement);
        }

        for (var i = 0; i < parameters.Length; i++)
        {
            Check(parameters[i].BindTo(statement, i + 1));
        }

        return new(this, statement);
    }

    /// <summary>Runs a statement, and returns how many rows it changed.</summary>
    public int Execute(string sql, params ReadOnlySpan<Parameter> parameters)
    {
        using var rows = Query(sql, parameters);
        rows.Next();
        return raw.sqlite3_changes(Handle);
    }

    /// <summary>Returns the number in the first row, or 0 if there is none.</summary>
    public long Number(string sql, params ReadOnlySpan<Parameter> parameters)
    {
        using var rows = Query(sql, parameters);
        return rows.Next() ? rows.Number(0) : 0;
    }

    public void ExecuteScript(string sql) => Check(raw.sqlite3_exec(Handle, sql));

    public T InTransaction<T>(Func<T> work)
    {
        Execute("BEGIN IMMEDIATE");
        try
        {
            var result = work();
            Execute("COMMIT");
            return result;
        }
        finally
        {
            if (raw.sqlite3_get_autocommit(Handle) == 0)
            {
                Execute("ROLLBACK");
            }
        }
    }

    public void Dispose()
    {
        foreach (var statement in _statements.Values)
        {
            statement.Dispose();
        }

        _connection.Dispose();
    }

    private void Check(int result) => SqliteException.ThrowExceptionForRC(result, Handle);

    internal readonly ref struct Rows(Connection connection, sqlite3_stmt statement)
    {
        public bool Next()
        {
            var result = raw.sqlite3_step(statement);
            connection.Check(result);
            return result == raw.SQLITE_ROW;
        }

        public long Number(int column) => raw.sqlite3_column_int64(statement, column);

        public string Text(int column) => raw.sqlite3_column_text(statement, column).utf8_to_string();

        public byte[] Bytes(int column) => raw.sqlite3_column_blob(statement, column).ToArray();

        public void Dispose()
        {
            raw.sqlite3_reset(statement);
            raw.sqlite3_clear_bindings(statement);
        }
    }

    internal readonly struct Parameter(long? number, string? text, ReadOnlyMemory<byte> bytes)
    {
        public static implicit operator Parameter(long? value) => new(value, null, default);

        public static implicit operator Parameter(string value) => new(null, value, default);

        public static implicit operator Parameter(ReadOnlyMemory<byte> value) => new(null, null, value);

        public int BindTo(sqlite3_stmt statement, int index) =>
            number is { } value ? raw.sqlite3_bind_int64(statement, index, value)
            : text is not null ? raw.sqlite3_bind_text(statement, index, text)
            : bytes.IsEmpty ? raw.sqlite3_bind_null(statement, index)
            : raw.sqlite3_bind_blob(statement, index, bytes.Span);
    }
}
