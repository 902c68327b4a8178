using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;

namespace Rote.Redis;

/// <summary>A Lua script. Each touches the keys of one cluster slot, and takes all text as arguments.</summary>
/// <remarks>
/// The log is a sorted set of tags, each scored by the stamp of its latest invalidation. Its lowest and highest scores
/// bound the history that it can vouch for. It starts at a random stamp, so a stamp from a lost log falls outside them.
/// </remarks>
internal sealed class Script(string text)
{
    private const string ReadBounds = """
        local function score(rank) return tonumber(redis.call('ZRANGE', KEYS[1], rank, rank, 'WITHSCORES')[2]) end
        local function digits(number) return string.format('%.0f', number) end
        local oldest, newest = score('0'), score('-1')

        """;

    /// <summary>
    /// Invalidates any tags given, then reads the log. Keys: the log, each tag's record. Arguments: the stamp last heard,
    /// an origin for a new log, the longest backlog wanted, the length of log to keep, the tags.
    /// Returns the newest stamp, the time, and the tags and stamps since the one heard unless some are gone.
    /// </summary>
    public static readonly Script Advance = new(ReadBounds + """
        if not newest then
            redis.call('ZADD', KEYS[1], ARGV[2], ' ')
            oldest, newest = tonumber(ARGV[2]), tonumber(ARGV[2])
        end
        for i = 2, #KEYS do
            newest = newest + 1
            redis.call('DEL', KEYS[i])
            redis.call('ZADD', KEYS[1], digits(newest), ARGV[i + 3])
        end
        local heard = tonumber(ARGV[1])
        local reply = { digits(newest), redis.call('TIME') }
        if heard == newest then
            reply[3] = {}
        elseif heard >= oldest and heard < newest and newest - heard <= tonumber(ARGV[3]) then
            reply[3] = redis.call('ZRANGEBYSCORE', KEYS[1], digits(heard + 1), '+inf', 'WITHSCORES')
        end
        local excess = #KEYS > 1 and redis.call('ZCARD', KEYS[1]) - tonumber(ARGV[4]) or 0
        if excess > 0 then redis.call('ZREMRANGEBYRANK', KEYS[1], '0', digits(excess - 1)) end
        return reply
        """);

    /// <summary>
    /// Returns 0 if a tag may have been invalidated after the stamp, or else each tag's generation, kept for the lifetime.
    /// Keys: the log, each tag's record. Arguments: the stamp, the lifetime, a generation for new records, the tags.
    /// </summary>
    public static readonly Script Admit = new(ReadBounds + """
        local stamp = tonumber(ARGV[1])
        if not newest or stamp < oldest or stamp > newest then return 0 end
        if stamp < newest then
            for i = 2, #KEYS do
                local last = redis.call('ZSCORE', KEYS[1], ARGV[i + 2])
                if last and tonumber(last) > stamp then return 0 end
            end
        end
        local generations = {}
        for i = 2, #KEYS do
            local generation = redis.call('GET', KEYS[i])
            if not generation then
                generation = ARGV[3]
                redis.call('SET', KEYS[i], generation, 'PX', ARGV[2])
            elseif redis.call('PTTL', KEYS[i]) < tonumber(ARGV[2]) then
                redis.call('PEXPIRE', KEYS[i], ARGV[2])
            end
            generations[i - 1] = generation
        end
        return generations
        """);

    /// <summary>Writes an entry unless another owner has its lease. Keys: the entry, its lease. Arguments: the owner or "", the value, the lifetime.</summary>
    public static readonly Script Commit = new("""
        local holder = ARGV[1] ~= '' and redis.call('GET', KEYS[2])
        if holder and holder ~= ARGV[1] then return 0 end
        redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3])
        if holder then redis.call('DEL', KEYS[2]) end
        return 1
        """);

    /// <summary>Takes or renews a lease. Keys: the lease. Arguments: the owner, the duration.</summary>
    public static readonly Script Lease = new("""
        local holder = redis.call('GET', KEYS[1])
        if holder and holder ~= ARGV[1] then return 0 end
        redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
        return 1
        """);

    /// <summary>Ends a lease if this owner holds it. Keys: the lease. Arguments: the owner.</summary>
    public static readonly Script Release = new("""
        if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end
        return 1
        """);

    public string Text => text;

    [SuppressMessage("Security", "CA5350", Justification = "Redis names scripts by SHA-1.")]
    public string Hash => field ??= Convert.ToHexStringLower(SHA1.HashData(Encoding.UTF8.GetBytes(text)));
}
