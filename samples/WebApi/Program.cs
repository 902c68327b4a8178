using Rote;
using WebApi;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddRote();
builder.Services.AddSingleton<ProductDatabase>();

// With Redis, all nodes share results and invalidations. Without it, there is nowhere to persist to.
if (builder.Configuration.GetConnectionString("Redis") is { Length: > 0 } redis)
{
    builder.Services.AddSingleton<IMemoStore>(_ => new RedisStore(redis) { KeyPrefix = "shop" });
}
else
{
    builder.Configuration["Rote:Caches:Product:Persist"] = "false";
}

var app = builder.Build();

app.MapGet("/", Memo.Report);

app.MapGet("/products", Catalog.ListAsync);

app.MapGet("/products/{id:int}", async (int id, ProductDatabase database, CancellationToken ct) =>
    await Catalog.FindAsync(id, database, ct) is { } product ? Results.Ok(product) : Results.NotFound());

app.MapPut("/products/{id:int}", async (int id, Product product, ProductDatabase database) =>
{
    if (string.IsNullOrWhiteSpace(product.Name) || product.Price < 0)
    {
        return Results.Problem("A product needs a name, and a price of zero or more.", statusCode: StatusCodes.Status400BadRequest);
    }

    // Save first, then invalidate, and do so even if the client has gone: no token is passed.
    database.Save(product with { Id = id });
    await Memo.InvalidateAsync($"product:{id}");
    await Memo.InvalidateAsync("products");
    return Results.NoContent();
});

app.Run();
