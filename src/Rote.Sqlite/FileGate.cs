using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Rote.Stores;
using SQLitePCL;

namespace Rote.Sqlite;

/// <summary>Opens the file when it is first needed, and gives threads turns at it.</summary>
/// <remarks>
/// Nobody waits for another process while holding the turn: work that finds the file locked gives the turn up, and
/// tries again after a delay. So reads go on beside a stalled writer, and an async caller holds no thread while it waits.
/// </remarks>
internal sealed class FileGate(string path) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Lock _turn = new();
    private CacheFile? _file;
    private (DateTime WrittenAt, SqliteException Cause)? _damage;
    private bool _disposed;

    public long MaxSize { get; set; }

    public async ValueTask<T> Run<TState, T>(TState state, Func<CacheFile, TState, T> work, bool async, CancellationToken token)
    {
        var start = Stopwatch.GetTimestamp();
        for (var attempt = 0; ; attempt++)
        {
            if (TryRun(state, work, async ? TimeSpan.FromMilliseconds(attempt == 0 ? 1 : 0) : Patience, out var result))
            {
                return result;
            }

            if (Stopwatch.GetElapsedTime(start) > Patience)
            {
                throw new TimeoutException($"{path} stayed locked for {Patience.TotalSeconds} seconds. Close whatever holds a transaction open on it.");
            }

            await Blocking.Delay(TimeSpan.FromMilliseconds(Math.Min(1 + (attempt / 16), 10)), async, token).ConfigureAwait(false);
        }
    }

    /// <summary>Does the work, unless another thread or process has the file.</summary>
    public bool TryRun<TState, T>(TState state, Func<CacheFile, TState, T> work, TimeSpan waitForTurn, out T result)
    {
        result = default!;
        if (!_turn.TryEnter(waitForTurn))
        {
            return false;
        }

        try
        {
            result = work(_file ??= Open(), state);
            return true;
        }
        catch (SqliteException error) when (error.SqliteErrorCode is raw.SQLITE_BUSY or raw.SQLITE_LOCKED or raw.SQLITE_PROTOCOL)
        {
            return false;
        }
        catch (SqliteException error) when (error.SqliteErrorCode is raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB)
        {
            Close();
            _damage = (File.GetLastWriteTimeUtc(path), error);
            throw Damaged(error);
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"{path} cannot be used: {error.Message} Give SqliteStore the path of a file, or set ROTE_CACHE_DIR to a folder, that can be written.",
                error);
        }
        finally
        {
            _turn.Exit();
        }
    }

    /// <summary>Lets go of a file that was deleted, so that the next use starts the new one that other processes will see.</summary>
    public void CloseIfDeleted(out bool isOpen)
    {
        lock (_turn)
        {
            if (!File.Exists(path))
            {
                Close();
            }

            isOpen = _file is not null;
        }
    }

    public void Dispose()
    {
        lock (_turn)
        {
            _disposed = true;
            Close();
        }
    }

    private CacheFile Open()
    {
        ObjectDisposedException.ThrowIf(_disposed, typeof(SqliteStore));

        // Most of a damaged file may still work, but it is left alone until someone replaces it.
        if (_damage is var (writtenAt, cause) && writtenAt == File.GetLastWriteTimeUtc(path))
        {
            throw Damaged(cause);
        }

        return new(Schema.Open(path), MaxSize);
    }

    private void Close()
    {
        _file?.Dispose();
        _file = null;
    }

    private InvalidDataException Damaged(SqliteException cause) =>
        new($"{path} is damaged or is not a SQLite file, and was left as it is. Delete it to start afresh, or give SqliteStore another path.", cause);
}
