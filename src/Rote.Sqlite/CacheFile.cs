using Rote.Stores;

namespace Rote.Sqlite;

/// <summary>The store's operations on an open file, for one thread at a time. Each change is one short transaction.</summary>
internal sealed class CacheFile(Connection db, long maxSize) : IDisposable
{
    /// <summary>The most entries deleted while holding the write lock for one invalidation or sweep.</summary>
    private const int Batch = 500;

    private readonly long _pageSize = db.Number("PRAGMA page_size");
    private readonly long _logLength = Math.Min(100_000, maxSize / 4096);

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    private long OldestStamp => db.Number("SELECT min(stamp) FROM invalidations");

    private long NewestStamp => db.Number("SELECT max(stamp) FROM invalidations");

    private long FreePages => db.Number("PRAGMA freelist_count");

    private long UsedBytes => (db.Number("PRAGMA page_count") - FreePages) * _pageSize;

    public byte[]? Read(string key)
    {
        using var rows = db.Query(
            """
            SELECT data FROM entries WHERE key = ? AND (expires IS NULL OR expires > ?) AND NOT EXISTS (
                SELECT 1 FROM doomed CROSS JOIN tags ON tags.entry = entries.id AND tags.tag = doomed.tag
                WHERE entries.id <= doomed.last_entry)
            """,
            key,
            Now);
        return rows.Next() ? rows.Bytes(0) : null;
    }

    /// <summary>Returns the newest stamp and the invalidations after <paramref name="since"/>, or null for those if some are gone.</summary>
    public (long Newest, List<(long, string)>? Log) ReadLog(long since)
    {
        // While these rows are open, the statements below see the same snapshot.
        using var span = db.Query("SELECT (SELECT min(stamp) FROM invalidations), (SELECT max(stamp) FROM invalidations) FROM invalidations LIMIT 1");
        if (!span.Next())
        {
            throw new InvalidDataException("The log of invalidations is missing from the file. Delete the file to start afresh.");
        }

        var newest = span.Number(1);
        if (since < span.Number(0) || since > newest)
        {
            return (newest, null);
        }

        List<(long, string)> log = [];
        using var rows = db.Query("SELECT stamp, tag FROM invalidations WHERE stamp > ?", since);
        while (log.Count <= InvalidationFeed.MaxBacklog && rows.Next())
        {
            log.Add((rows.Number(0), rows.Text(1)));
        }

        return (newest, log.Count <= InvalidationFeed.MaxBacklog ? log : null);
    }

    public bool Write(StoreEntry entry) => db.InTransaction(() =>
    {
        if (entry.LeaseOwner is { } owner && !Release(entry.Key, owner)
            && db.Number("SELECT 1 FROM leases WHERE key = ? AND expires > ?", entry.Key, Now) == 1)
        {
            return false;
        }

        if (WasInvalidated(entry))
        {
            return false;
        }

        db.Execute("DELETE FROM entries WHERE key = ?", entry.Key);
        MakeRoom(entry.Data.Length);
        db.Execute(
            "INSERT INTO entries (key, expires, data) VALUES (?, ?, ?)", entry.Key, Now + (long?)entry.Lifetime?.TotalMilliseconds + 1, entry.Data);
        var id = db.LastInsertedId;
        foreach (var tag in entry.Tags)
        {
            db.Execute("INSERT OR IGNORE INTO tags VALUES (?, ?)", id, tag);
        }

        return true;
    });

    public long Invalidate(IReadOnlyList<string> tags) => db.InTransaction(() =>
    {
        var stamp = NewestStamp;
        foreach (var tag in tags)
        {
            db.Execute("INSERT OR REPLACE INTO invalidations VALUES (?, ?)", ++stamp, tag);
            if (DeleteTagged(tag, long.MaxValue) == Batch)
            {
                db.Execute("INSERT OR REPLACE INTO doomed SELECT ?, coalesce(max(id), 0) FROM entries", tag);
            }

            // A trim walks the whole log, so a longer log is trimmed less often.
            if (stamp % ((_logLength / 128) + 16) == 0)
            {
                db.Execute("DELETE FROM invalidations WHERE stamp < (SELECT stamp FROM invalidations ORDER BY stamp DESC LIMIT 1 OFFSET ?)", _logLength);
            }
        }

        return stamp;
    });

    // A lease that ends further off than any could be asked for dates from before the clock was set back.
    public bool TryLease(string key, Guid owner, TimeSpan duration) => db.Execute(
        """
        INSERT INTO leases VALUES (?1, ?2, ?3 + ?4) ON CONFLICT DO UPDATE SET owner = ?2, expires = ?3 + ?4
        WHERE owner = ?2 OR expires <= ?3 OR expires > ?3 + 2 * ?4
        """,
        key,
        owner.ToString("N"),
        Now,
        (long)duration.TotalMilliseconds) == 1;

    public bool Release(string key, Guid owner) => db.Execute("DELETE FROM leases WHERE key = ? AND owner = ?", key, owner.ToString("N")) == 1;

    /// <summary>Deletes some of what can no longer be read, and returns whether there may be more to do.</summary>
    public bool Sweep()
    {
        var hasDeadRows = db.Number(
            """
            SELECT EXISTS (SELECT 1 FROM doomed) OR EXISTS (SELECT 1 FROM entries WHERE expires <= ?1)
                OR EXISTS (SELECT 1 FROM leases WHERE expires <= ?1)
            """,
            Now) == 1;
        if (hasDeadRows)
        {
            return db.InTransaction(() => DeleteDead() | db.Execute("DELETE FROM leases WHERE expires <= ?", Now) > 0);
        }

        // Free pages are reused, so only a large surplus is worth handing back to the file system.
        var free = FreePages;
        if (free * _pageSize <= Math.Max(UsedBytes / 4, 256 * 1024))
        {
            return false;
        }

        db.ExecuteScript("PRAGMA incremental_vacuum(1000)");
        return FreePages < free;
    }

    public void Dispose() => db.Dispose();

    private bool WasInvalidated(StoreEntry entry)
    {
        var newest = NewestStamp;
        return entry.Stamp != newest && (entry.Stamp > newest || entry.Stamp < OldestStamp
            || entry.Tags.Any(tag => db.Number("SELECT stamp FROM invalidations WHERE tag = ?", tag) > entry.Stamp));
    }

    private void MakeRoom(int bytes)
    {
        // The margin covers the index pages that the new entry may split.
        var limit = maxSize - bytes - (16 * _pageSize);
        while (UsedBytes > limit && (DeleteDead() || db.Execute("DELETE FROM entries WHERE id = (SELECT min(id) FROM entries)") > 0))
        {
            // Each turn deletes dead entries, or else the oldest one.
        }
    }

    private bool DeleteDead()
    {
        (string Tag, long LastEntry)? doomed;
        using (var rows = db.Query("SELECT tag, last_entry FROM doomed LIMIT 1"))
        {
            doomed = rows.Next() ? (rows.Text(0), rows.Number(1)) : null;
        }

        if (doomed is not var (tag, lastEntry))
        {
            return db.Execute("DELETE FROM entries WHERE id IN (SELECT id FROM entries WHERE expires <= ? LIMIT ?)", Now, Batch) > 0;
        }

        return DeleteTagged(tag, lastEntry) == Batch || db.Execute("DELETE FROM doomed WHERE tag = ?", tag) > 0;
    }

    private int DeleteTagged(string tag, long lastEntry) =>
        db.Execute("DELETE FROM entries WHERE id IN (SELECT entry FROM tags WHERE tag = ? AND entry <= ? LIMIT ?)", tag, lastEntry, Batch);
}
