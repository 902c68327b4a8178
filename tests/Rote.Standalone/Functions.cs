using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Rote.Standalone;

internal static partial class Functions
{
    [Memoize]
    public static long Fib(int n) => n < 2 ? n : Fib(n - 1) + Fib(n - 2);

    [Memoize]
    public static int Sum(List<int[]> rows) => rows.Sum(row => row.Sum());

    [Memoize]
    public static int Total(Dictionary<string, int> stock) => stock.Values.Sum();

    [Memoize]
    public static int Count(Order order) => order.Quantities.Sum();

    [Memoize]
    public static async Task<int> DoubleAsync(int number, [NotInKey] Task gate)
    {
        await gate;
        return number * 2;
    }

    [Memoize(ExpireAfter = "1m")]
    public static Guid Token() => Guid.NewGuid();

    [Memoize(Persist = true)]
    public static long Cube(int number) => (long)number * number * number;

    [Memoize(Persist = true)]
    public static async Task<Order> LoadAsync(string product, int[] quantities)
    {
        await Task.Yield();
        return new(product.ToUpperInvariant(), [.. quantities]);
    }
}

internal sealed record Order(string Product, ImmutableArray<int> Quantities);

[JsonSerializable(typeof(Order))]
internal sealed partial class StoredTypes : JsonSerializerContext;

internal sealed class ManualClock : TimeProvider
{
    private DateTimeOffset _now = DateTimeOffset.UtcNow;

    public override DateTimeOffset GetUtcNow() => _now;

    public void Advance(TimeSpan time) => _now += time;
}
