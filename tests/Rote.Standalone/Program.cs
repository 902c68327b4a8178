using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Rote;
using Rote.Standalone;

if (args is not (["first"] or ["again"]))
{
    Console.Error.WriteLine("Set ROTE_CACHE_DIR to an empty folder, then run this with \"first\", then with \"again\".");
    return 2;
}

int failures = 0;
var clock = new ManualClock();
Memo.Configure(settings => settings.OnError = error => Expect("no background fault", null, error));

// With no logger to tell, UseRote throws for a name that it does not know.
using ServiceProvider services = new ServiceCollection()
    .AddSingleton<TimeProvider>(clock)
    .AddSingleton<IMemoSerializer>(new JsonMemoSerializer(StoredTypes.Default))
    .AddSingleton<IConfiguration>(new ConfigurationBuilder().AddCommandLine(["Rote:Caches:rote_standalone_functions_fib:MaxSize=1,000"]).Build())
    .AddRote()
    .BuildServiceProvider();
services.UseRote();

Expect("recursion", (2880067194370816120, 91L), (Functions.Fib(90), Functions.FibCache.Stats.Misses));
Expect("configuration", 1000, Functions.FibCache.Stats.MaxSize);

int[] sums = [Functions.Sum([[1, 2], [3]]), Functions.Sum([[1, 2], [3]]), Functions.Sum([[1], [2, 3]]), Functions.Sum([[1, 2], [4]])];
Expect("nested list keys", ("6 6 6 7", 3L), (string.Join(' ', sums), Functions.SumCache.Stats.Misses));

int[] totals = [Functions.Total(new() { ["a"] = 1, ["b"] = 2 }), Functions.Total(new() { ["b"] = 2, ["a"] = 1 }), Functions.Total(new() { ["a"] = 5 })];
Expect("dictionary keys", ("3 3 5", 2L), (string.Join(' ', totals), Functions.TotalCache.Stats.Misses));

int[] counts = [Functions.Count(new("tea", [1, 2])), Functions.Count(new("tea", [1, 2])), Functions.Count(new("tea", [1, 3]))];
Expect("record keys", ("3 3 4", 2L), (string.Join(' ', counts), Functions.CountCache.Stats.Misses));

var gate = new TaskCompletionSource();
Task<int[]> waiting = Task.WhenAll(Enumerable.Range(0, 64).Select(_ => Functions.DoubleAsync(21, gate.Task)).ToArray());
gate.SetResult();
Expect("concurrent async calls", (64 * 42, 1L), ((await waiting).Sum(), Functions.DoubleAsyncCache.Stats.Misses));

Guid token = Functions.Token();
clock.Advance(TimeSpan.FromSeconds(59));
Expect("a result before its expiry", true, Functions.Token() == token);
clock.Advance(TimeSpan.FromSeconds(2));
Expect("a result after its expiry", false, Functions.Token() == token);

var square = Memo.Of((int x) => x * x);
Expect("Memo.Of", (9, 9, 1L), (square(3), square(3), Memo.CacheOf(square).Stats.Misses));

var greet = Memo.Of((Visitor visitor) => $"hello, {visitor.Name}");
string[] greetings = [greet(new("a")), greet(new("a")), greet(new("b"))];
Expect("Memo.Of with record keys", ("hello, b", 2L), (greetings[2], Memo.CacheOf(greet).Stats.Misses));

Order order = await Functions.LoadAsync("tea", [2, 3]);
Expect("stored results", "TEA 2 3 27", $"{order.Product} {string.Join(' ', order.Quantities)} {Functions.Cube(3)}");
foreach (MemoStats stored in new[] { Functions.LoadAsyncCache.Stats, Functions.CubeCache.Stats })
{
    Expect("misses and hits of SQLite", args is ["first"] ? (1L, 0L) : (0L, 1L), (stored.Misses, stored.StoreHits));
}

return failures == 0 ? 0 : 1;

void Expect<T>(string what, T expected, T actual)
{
    bool isRight = EqualityComparer<T>.Default.Equals(expected, actual);
    failures += isRight ? 0 : 1;
    Console.WriteLine(isRight ? $"ok: {what}" : $"WRONG: {what}: expected {expected}, got {actual}");
}
