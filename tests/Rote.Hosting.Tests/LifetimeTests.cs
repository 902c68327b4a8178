using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Time.Testing;

namespace Rote.Hosting.Tests;

public class LifetimeTests
{
    [Fact]
    public async Task Settings_hold_from_the_build_until_every_service_has_stopped()
    {
        using var scope = Memo.Isolate();
        var witness = new Witness();
        using var host = new TestHost(builder => builder.Services.Insert(0, ServiceDescriptor.Singleton<IHostedService>(witness)), "Prices:MaxSize=5");
        Assert.Equal(5, Shop.PriceCache.Stats.MaxSize);

        await host.Host.StartAsync();
        await host.Host.StopAsync();
        host.Reload("Prices:MaxSize=6");

        Assert.Equal([5, 5], witness.Sizes);
        Assert.Equal(100, Shop.PriceCache.Stats.MaxSize);
    }

    [Theory]
    [InlineData(0, 6, 10_000)]
    [InlineData(1, 5, 7)]
    public void Hosts_may_end_in_any_order(int endsFirst, long prices, long numbers)
    {
        using var scope = Memo.Isolate();
        TestHost[] hosts = [new("Prices:MaxSize=5", "Numbers:MaxSize=7"), new("Prices:MaxSize=6")];
        Assert.Equal((6, 7), (Shop.PriceCache.Stats.MaxSize, Shop.NumbersCache.Stats.MaxSize));

        hosts[endsFirst].Dispose();
        Assert.Equal((prices, numbers), (Shop.PriceCache.Stats.MaxSize, Shop.NumbersCache.Stats.MaxSize));
        Assert.Same(hosts[1 - endsFirst].Clock, CurrentSettings().Clock);

        hosts[1 - endsFirst].Dispose();
        MemoSettings settings = CurrentSettings();
        Assert.Equal((TimeProvider.System, null, 0), (settings.Clock, settings.OnError, settings.Overrides.Count));
    }

    [Fact]
    public void A_host_in_an_isolated_scope_leaves_the_others_alone()
    {
        using var outer = Memo.Isolate();
        TestHost host;
        using (Memo.Isolate())
        {
            host = new TestHost("Prices:MaxSize=5");
        }

        using (host)
        {
            Assert.Equal(100, Shop.PriceCache.Stats.MaxSize);
        }
    }

    [Fact]
    public void The_system_clock_does_not_displace_a_chosen_one()
    {
        var chosen = new FakeTimeProvider();
        using var scope = Memo.Isolate(settings => settings.Clock = chosen);
        using var host = new TestHost(builder => builder.Services.AddSingleton(TimeProvider.System));

        Assert.Same(chosen, CurrentSettings().Clock);
    }

    [Fact]
    public void The_store_and_the_serializer_come_from_the_container_and_go_with_it()
    {
        using var folder = new TempFolder();
        var serializer = new JsonMemoSerializer();

        Assert.Equal(CallInNewHost(), CallInNewHost());

        Guid CallInNewHost()
        {
            using var scope = Memo.Isolate();
            var host = new TestHost(builder => builder.Services.AddSingleton<IMemoSerializer>(serializer).AddSingleton<IMemoStore>(_ => new SqliteStore(folder.File("a.db"))));
            Assert.Same(serializer, CurrentSettings().Serializer);
            Guid result = Shop.Stored(1);
            host.Dispose();
            Assert.Null(CurrentSettings().Store);
            Assert.NotSame(serializer, CurrentSettings().Serializer);
            Assert.True(File.Exists(folder.File("a.db")));
            return result;
        }
    }

    [Fact]
    public void A_container_without_a_host_applies_until_it_is_disposed()
    {
        using var scope = Memo.Isolate();
        using (ServiceProvider provider = BareContainer("Rote:Caches:Prices:MaxSize=5"))
        {
            provider.UseRote();
            provider.UseRote();
            Assert.Equal(5, Shop.PriceCache.Stats.MaxSize);
        }

        Assert.Equal(100, Shop.PriceCache.Stats.MaxSize);
    }

    [Fact]
    public void Without_logging_a_mistake_throws()
    {
        using var scope = Memo.Isolate();
        using ServiceProvider provider = BareContainer("Rote:Caches:Prices:MaxSise=5");

        Assert.Contains("\"MaxSize\"", Assert.Throws<InvalidOperationException>(provider.UseRote).Message);
    }

    [Fact]
    public void UseRote_asks_for_AddRote() =>
        Assert.Contains("AddRote", Assert.Throws<InvalidOperationException>(new ServiceCollection().BuildServiceProvider().UseRote).Message);

    internal static MemoSettings CurrentSettings()
    {
        MemoSettings current = null;
        Memo.Isolate(settings => current = settings).Dispose();
        return current;
    }

    private static ServiceProvider BareContainer(string setting) =>
        new ServiceCollection().AddSingleton<IConfiguration>(new ConfigurationBuilder().AddCommandLine([setting]).Build()).AddRote().AddRote().BuildServiceProvider();

    private sealed class Witness : IHostedService
    {
        public List<long> Sizes { get; } = [];

        public Task StartAsync(CancellationToken cancellationToken)
        {
            Sizes.Add(Shop.PriceCache.Stats.MaxSize);
            return Task.CompletedTask;
        }

        public Task StopAsync(CancellationToken cancellationToken) => StartAsync(cancellationToken);
    }
}

[Collection<ProcessWide>]
public class ProcessLifetimeTests
{
    [Fact]
    public void What_is_configured_after_the_build_outlasts_reloads_and_the_host()
    {
        var later = new FakeTimeProvider();
        var host = new TestHost("Prices:MaxSize=5");
        try
        {
            Memo.Configure(settings => (settings.Clock, settings.Overrides["Numbers"]) = (later, new() { MaxSize = 3 }));
            host.Reload("Prices:MaxSize=6");
            Assert.Equal((later, 6), (LifetimeTests.CurrentSettings().Clock, Shop.PriceCache.Stats.MaxSize));

            host.Dispose();
            Assert.Equal((later, 100, 3), (LifetimeTests.CurrentSettings().Clock, Shop.PriceCache.Stats.MaxSize, Shop.NumbersCache.Stats.MaxSize));
        }
        finally
        {
            host.Dispose();
            Memo.Configure(settings =>
            {
                settings.Clock = TimeProvider.System;
                settings.Overrides.Clear();
            });
        }
    }
}
