using System.Collections.Immutable;
using Rote;

namespace WebApi;

public static partial class Catalog
{
    // appsettings.json overrides these settings by name, also while the application runs.
    [Memoize(Name = "Product", ExpireAfter = "5m", Tags = ["product:{id}"], Persist = true)]
    public static Task<Product?> FindAsync(int id, [NotInKey] ProductDatabase database, CancellationToken ct) => database.FindAsync(id, ct);

    [Memoize(Name = "Products", ExpireAfter = "5m", RefreshAfter = "30s", Tags = ["products"])]
    public static Task<ImmutableArray<Product>> ListAsync([NotInKey] ProductDatabase database, CancellationToken ct) => database.ListAsync(ct);
}
