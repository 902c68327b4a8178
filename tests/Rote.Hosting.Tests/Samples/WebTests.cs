using System.Net;
using System.Net.Http.Json;
using WebApi;

namespace Rote.Hosting.Tests.Samples;

[Collection<ProcessWide>]
public class WebTests
{
    [Fact]
    public async Task Two_hundred_concurrent_requests_make_one_database_call()
    {
        await using var web = new WebSample();
        var gate = new TaskCompletionSource();
        web.Database.Gate = gate.Task;
        long callsBefore = CountCalls();

        Task<Product>[] requests = [.. Enumerable.Range(0, 200).Select(_ => web.GetAsync(1))];
        await Eventually.True(() => CountCalls() == callsBefore + 200);
        gate.SetResult();

        Assert.All(await Task.WhenAll(requests), product => Assert.Equal("Tea", product.Name));
        Assert.Equal(1, web.Database.Reads);
        Assert.Empty(web.Log.Warnings);

        static long CountCalls() => Memo.Caches.Where(cache => cache.Name == "Product").Sum(cache => cache.Stats.Hits + cache.Stats.Misses);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task An_update_is_seen_by_the_next_read(int id)
    {
        await using var web = new WebSample();
        var product = new Product(id, "Cocoa", 3m);
        Assert.Equal(id == 1 ? HttpStatusCode.OK : HttpStatusCode.NotFound, (await web.Client.GetAsync($"/products/{id}")).StatusCode);
        Assert.DoesNotContain(product, await web.Client.GetFromJsonAsync<Product[]>("/products"));

        (await web.Client.PutAsJsonAsync($"/products/{id}", product)).EnsureSuccessStatusCode();

        Assert.Equal(product, await web.GetAsync(id));
        Assert.Contains(product, await web.Client.GetFromJsonAsync<Product[]>("/products"));
    }

    [Fact]
    public async Task A_product_without_a_name_is_refused()
    {
        await using var web = new WebSample();

        Assert.Equal(HttpStatusCode.BadRequest, (await web.Client.PutAsJsonAsync("/products/1", new { price = 1 })).StatusCode);
        Assert.Equal("Tea", (await web.GetAsync(1)).Name);
    }

    [Fact]
    public async Task Products_expire_as_the_settings_file_says()
    {
        await using var web = new WebSample();
        List<int> reads = [];

        foreach (int seconds in new[] { 0, 119, 2 })
        {
            web.Clock.Advance(TimeSpan.FromSeconds(seconds));
            await web.GetAsync(1);
            reads.Add(web.Database.Reads);
        }

        Assert.Equal([1, 1, 2], reads);
    }

    [Fact]
    public async Task With_redis_a_new_node_has_an_earlier_ones_result()
    {
        string address = LocalGarnet.Address;
        Assert.Equal(1, await CountReadsOnNewNodeAsync());

        // On a loaded machine a slow reply counts as an outage, and that node computes for itself.
        await Eventually.True(async () => await CountReadsOnNewNodeAsync() == 0);

        async Task<int> CountReadsOnNewNodeAsync()
        {
            using var scope = Memo.Isolate();
            await using var web = new WebSample(builder => builder.UseSetting("ConnectionStrings:Redis", address), usesKestrel: false);
            Assert.Equal("Coffee", (await web.GetAsync(2)).Name);
            return web.Database.Reads;
        }
    }
}
