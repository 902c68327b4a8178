using System.Net.Http.Json;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using WebApi;

namespace Rote.Hosting.Tests.Samples;

/// <summary>The web sample on a real server at a free loopback port, with a database that counts its reads.</summary>
internal sealed class WebSample : WebApplicationFactory<Product>
{
    private readonly Action<IWebHostBuilder> _configure;

    public WebSample(Action<IWebHostBuilder> configure = null, bool usesKestrel = true)
    {
        _configure = configure;
        if (usesKestrel)
        {
            Memo.ClearAll();
            UseKestrel(0);
        }
        else
        {
            Server.PreserveExecutionContext = true;
        }

        Client = CreateClient();
    }

    public HttpClient Client { get; }

    public CountingDatabase Database { get; } = new();

    public FakeTimeProvider Clock { get; } = new(DateTimeOffset.UtcNow);

    public LogRecorder Log { get; } = new();

    public Task<Product> GetAsync(int id) => Client.GetFromJsonAsync<Product>($"/products/{id}");

    protected override void ConfigureWebHost(IWebHostBuilder builder)
    {
        builder.ConfigureLogging(logging => logging.ClearProviders().AddProvider(Log));
        builder.ConfigureServices(services => services.AddSingleton<ProductDatabase>(Database).AddSingleton<TimeProvider>(Clock));
        _configure?.Invoke(builder);
    }

    internal sealed class CountingDatabase : ProductDatabase
    {
        private int _reads;

        public int Reads => _reads;

        public Task Gate { get; set; } = Task.CompletedTask;

        protected override Task RoundTripAsync(CancellationToken ct)
        {
            Interlocked.Increment(ref _reads);
            return Gate;
        }
    }
}
