using System.Text;
using StackExchange.Redis;

namespace Rote.Redis;

/// <summary>Names the keys. An entry shares a cluster slot with its lease, and the log shares one with the tag records.</summary>
internal sealed class RedisKeys(string prefix)
{
    // Encoded once: a key made by appending to it refers to these bytes instead of copying them.
    private readonly RedisKey _records = Encoding.UTF8.GetBytes($"{prefix}{{{prefix}}}:tag:");

    public RedisKey Log { get; } = $"{prefix}{{{prefix}}}:log";

    public RedisKey Record(string tag) => _records.Append(tag);

    public RedisKey Entry(string key) => $"{prefix}{{{key}}}";

    public RedisKey Lease(string key) => $"{prefix}{{{key}}}:lease";

    // Channels, unlike keys, span the databases of a server.
    public RedisChannel Channel(int database) => RedisChannel.Literal($"{prefix}invalidations:{database}");
}
