using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace WebApi;

public sealed record Product(int Id, string Name, decimal Price);

/// <summary>Stands in for a slow database. Unlike a real one, it is not shared between nodes.</summary>
public class ProductDatabase
{
    private readonly ConcurrentDictionary<int, Product> _products = new() { [1] = new(1, "Tea", 4.50m), [2] = new(2, "Coffee", 7m) };

    public async Task<Product?> FindAsync(int id, CancellationToken ct)
    {
        await RoundTripAsync(ct);
        return _products.GetValueOrDefault(id);
    }

    public async Task<ImmutableArray<Product>> ListAsync(CancellationToken ct)
    {
        await RoundTripAsync(ct);
        return [.. _products.Values.OrderBy(product => product.Id)];
    }

    public void Save(Product product) => _products[product.Id] = product;

    protected virtual Task RoundTripAsync(CancellationToken ct) => Task.Delay(500, ct);
}
