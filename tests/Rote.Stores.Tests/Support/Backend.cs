using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Options;

namespace Rote.Stores.Tests;

/// <summary>One fresh, empty back end. Each store opened on it is another node's.</summary>
internal sealed class Backend(string kind) : IDisposable
{
    private static readonly string Redis = Environment.GetEnvironmentVariable("ROTE_TEST_REDIS");
    private static readonly string Cluster = Environment.GetEnvironmentVariable("ROTE_TEST_REDIS_CLUSTER");

    private readonly List<IDisposable> _opened = [];
    private readonly TempFolder _folder = new();
    private readonly DictionaryStore _dictionary = new();
    private readonly MemoryDistributedCache _cache = new(Options.Create(new MemoryDistributedCacheOptions()));

    public static TheoryData<string> RedisServers => [.. ServerKinds];

    public static TheoryData<string> RedisKinds => [.. ServerKinds, .. IfSet(Cluster, "cluster")];

    /// <summary>The stores with leases and notifications.</summary>
    public static TheoryData<string> Coherent => ["sqlite", .. ServerKinds, .. IfSet(Cluster, "cluster")];

    public static TheoryData<string> All => ["dictionary", "distributed", "sqlite", .. ServerKinds, .. IfSet(Cluster, "cluster")];

    public string Prefix { get; } = $"test-{Guid.NewGuid():N}";

    /// <summary>The file's path or the connection string.</summary>
    public string Address => kind switch
    {
        "sqlite" => _folder.File("store.db"),
        "redis" => Redis,
        "cluster" => Cluster,
        _ => LocalGarnet.Address,
    };

    private static string[] ServerKinds => ["garnet", .. IfSet(Redis, "redis")];

    public IMemoStore Open() => kind switch
    {
        "dictionary" => _dictionary,
        "distributed" => new DistributedCacheStore(_cache),
        "sqlite" => Own(new SqliteStore(Address)),
        _ => Own(new RedisStore(Address) { KeyPrefix = Prefix, Timeout = Eventually.Patience }),
    };

    /// <summary>Starts a node on this back end, and waits until it has made contact.</summary>
    public Node Node(Action<MemoSettings> configure = null) => Node(Open(), configure);

    public Node Node(IMemoStore store, Action<MemoSettings> configure = null)
    {
        store.GetStamp(default);
        return Own(new Node(store, configure));
    }

    public WorkerProcess Worker() => Own(new WorkerProcess([kind, Address, Prefix]));

    public T Own<T>(T resource)
        where T : IDisposable
    {
        _opened.Add(resource);
        return resource;
    }

    public void Dispose()
    {
        Enumerable.Reverse(_opened).ToList().ForEach(resource => resource.Dispose());
        _folder.Dispose();
    }

    private static string[] IfSet(string address, string kind) => string.IsNullOrWhiteSpace(address) ? [] : [kind];
}
