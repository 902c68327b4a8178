using Microsoft.Extensions.Time.Testing;

namespace Rote.Stores.Tests;

/// <summary>A stored page is built from a section, which is built from a price.</summary>
public class DependencyTests
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly FakeTimeProvider _clock = new();
    private readonly MemoCache<int, int> _sections = new(new() { Name = "section", TrackDependencies = true });
    private readonly Subject _page = new(new() { TrackDependencies = true });

    public static MatrixTheoryData<string, bool> Cases => new(Backend.All.Select(row => row.Data), [true, false]);

    [Theory, MemberData(nameof(Cases))]
    public void Dropping_the_price_drops_the_stored_page_after_a_restart(string kind, bool pricePersists)
    {
        using var backend = new Backend(kind);
        var prices = Prices(new() { Persist = pricePersists, Tags = ["prices"] });
        Action[] drops = [() => prices.For(1).Remove(), () => prices.For(1).Set(5), prices.Clear, () => Memo.Invalidate("prices"), _sections.Clear];

        foreach (var drop in drops)
        {
            var node = Start(backend);
            var before = _page.On(node);
            node.Do(() => prices.For(2).Remove());
            Assert.Equal(before, _page.On(Start(backend)));

            var restarted = Start(backend);
            _page.On(restarted);
            restarted.Do(drop);
            Assert.Equal(before + 1, _page.On(restarted));
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void The_stored_page_expires_with_the_price(string kind, bool pricePersists)
    {
        using var backend = new Backend(kind);
        var (prices, node) = (Prices(new() { Persist = pricePersists, ExpireAfter = 3 * Hour }), Start(backend));
        node.Run(() => prices.GetOrAdd(1, id => id));
        _clock.Advance(Hour);
        _page.On(node);

        _clock.Advance(Hour);
        Assert.Equal(1, _page.On(Start(backend)));
        _clock.Advance(Hour);
        Assert.Equal(2, _page.On(Start(backend)));
    }

    [Theory, MemberData(nameof(Cases))]
    public async Task Refreshing_the_price_drops_the_stored_page(string kind, bool pricePersists)
    {
        using var backend = new Backend(kind);
        var (prices, node) = (Prices(new() { Persist = pricePersists, RefreshAfter = Hour }), Start(backend));
        _page.On(node);
        _clock.Advance(Hour);

        node.Run(() => prices.GetOrAdd(1, id => id));

        await Eventually.True(() => _page.On(node) > 1);
    }

    [Theory, MemberData(nameof(Backend.Coherent), MemberType = typeof(Backend))]
    public void A_page_is_never_stored_from_a_memory_copy_that_another_node_has_just_dropped(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b, price, used) = (backend.Node(), backend.Node(), new Subject(new() { Name = "price" }), 0);
        _page.Body = _ => used = price.Call();
        price.On(b);

        a.Do(() => price.Cache.For("key").Remove());
        _page.On(b);

        Assert.Equal(2, used);
    }

    private MemoCache<int, int> Prices(MemoOptions options)
    {
        var prices = new MemoCache<int, int>(options with { Name = "price", Version = options.Persist ? "1" : null });
        _page.Body = _ => _sections.GetOrAdd(1, id => prices.GetOrAdd(id, id => id));
        return prices;
    }

    private Node Start(Backend backend) => backend.Node(settings => settings.Clock = _clock);
}
