using Rote;

namespace Tour;

internal static partial class Shop
{
    [Memoize]
    public static decimal Shipping(string country, int kilos = 1) => (country == "NO" ? 9m : 6m) * kilos;

    [Memoize]
    public static string Describe(string product, [NotInKey] int requestId) => $"{product}, described for request {requestId}";

    [Memoize(Tags = ["product:{product}"])]
    public static async Task<decimal> PriceAsync(string product, CancellationToken ct = default)
    {
        Console.WriteLine($"(asking the slow service for the price of {product})");
        await Task.Delay(100, ct);
        return 4.50m;
    }

    [Memoize(ExpireAfter = "200ms")]
    public static int Quote() => Random.Shared.Next(1000, 10000);
}
