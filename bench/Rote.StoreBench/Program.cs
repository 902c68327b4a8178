// Measures the stores. Name the parts to run (hits, growth, invalidation, outage), or none for all of them.
// Redis is the single server at ROTE_TEST_REDIS (host:port), or else Garnet inside this process.
using Rote.StoreBench;

var redis = new Lazy<string>(() => Environment.GetEnvironmentVariable("ROTE_TEST_REDIS") is { Length: > 0 } address ? address : LocalGarnet.Address);
var parts = new Dictionary<string, Func<Task>>(StringComparer.OrdinalIgnoreCase)
{
    ["hits"] = () => ColdHits.Run(redis.Value),
    ["growth"] = () => Task.Run(Growth.Run),
    ["invalidation"] = () => Invalidation.Run(redis.Value),
    ["outage"] = () => Outage.Run(redis.Value),
};
if (args.FirstOrDefault(name => !parts.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no part called {unknown}. Choose from: {string.Join(", ", parts.Keys)}.");
    return 2;
}

foreach (var name in args.Length > 0 ? args : [.. parts.Keys])
{
    await parts[name]();
    Console.WriteLine();
}

return 0;
