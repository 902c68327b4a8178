using Microsoft.Extensions.Time.Testing;

namespace Rote.Stores.Tests;

/// <summary>An entry's times survive a restart, on every store.</summary>
public class LifetimeTests
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly FakeTimeProvider _clock = new();

    public static TheoryData<string> All => Backend.All;

    [Theory, MemberData(nameof(All))]
    public void A_loaded_result_has_only_the_rest_of_its_lifetime(string kind)
    {
        using var backend = new Backend(kind);
        var subject = new Subject(new() { ExpireAfter = 10 * Hour }, key => Memo.Current.ExpireAfter(key == "own" ? 20 * Hour : 10 * Hour));
        var plain = new Subject(new() { Name = "plain", ExpireAfter = 10 * Hour });
        var (first, second) = (Start(backend), Start(backend));
        Assert.Equal((1, 1), (subject.On(first, "own"), plain.On(first)));

        _clock.Advance(9 * Hour);
        Assert.Equal((1, 1), (subject.On(second, "own"), plain.On(second)));
        _clock.Advance(Hour);
        Assert.Equal((1, 2), (subject.On(second, "own"), plain.On(second)));
        _clock.Advance(10 * Hour);
        Assert.Equal(2, subject.On(second, "own"));
    }

    [Theory, MemberData(nameof(All))]
    public void Reading_from_the_store_restarts_the_idle_lifetime(string kind)
    {
        using var backend = new Backend(kind);
        var subject = new Subject(new() { ExpireAfterIdle = 3 * Hour });

        Assert.Equal([1, 1, 1, 1, 2], new[] { 0, 2, 2, 2, 3 }.Select(hours =>
        {
            _clock.Advance(hours * Hour);
            return subject.On(Start(backend));
        }).ToList());
    }

    [Theory, MemberData(nameof(All))]
    public async Task An_old_stored_result_is_returned_and_refreshed_once_for_all_nodes(string kind)
    {
        using var backend = new Backend(kind);
        var subject = new Subject(new() { RefreshAfter = Hour });
        var (warm, cold) = (Start(backend), Start(backend));
        subject.On(warm);
        _clock.Advance(2 * Hour);

        Assert.Equal(1, await subject.OnAsync(cold));
        await Eventually.True(() => cold.Run(() => subject.Cache.Entries) is [{ Value: 2 }]);

        Assert.Equal(1, subject.On(warm));
        await Eventually.True(() => subject.On(warm) == 2);
        Assert.Equal(2, subject.Runs);
    }

    [Theory, MemberData(nameof(All))]
    public async Task A_failing_body_falls_back_on_an_expired_stored_result_but_never_a_dropped_one(string kind)
    {
        using var backend = new Backend(kind);
        var subject = new Subject(new() { ExpireAfter = Hour, StaleOnError = 2 * Hour });
        Assert.Equal((1, 2), (subject.On(Start(backend)), subject.On(Start(backend), "dropped")));
        subject.Body = _ => throw new FormatException();
        _clock.Advance(2 * Hour);
        var node = Start(backend);

        Assert.Equal((1, 2), (await subject.OnAsync(node), subject.On(node, "dropped")));
        node.Do(() => subject.Cache.For("dropped").Remove());
        Assert.Throws<FormatException>(() => subject.On(node, "dropped"));

        _clock.Advance(Hour);
        Assert.Throws<FormatException>(() => subject.On(Start(backend)));
    }

    [Theory, MemberData(nameof(All))]
    public void Invalidation_holds_when_node_clocks_differ_by_minutes(string kind)
    {
        using var backend = new Backend(kind);
        var subject = new Subject(new() { Tags = ["tag"], ExpireAfter = Hour });
        Node Skewed(int minutes) => backend.Node(settings => settings.Clock = new FakeTimeProvider(DateTimeOffset.UtcNow.AddMinutes(minutes)));

        Assert.Equal((1, 1), (subject.On(Skewed(10)), subject.On(Skewed(-10))));
        Skewed(-10).Do(() => Memo.Invalidate("tag"));
        Assert.Equal(2, subject.On(Skewed(-10)));
        Skewed(10).Do(() => Memo.Invalidate("tag"));
        Assert.Equal((3, 3), (subject.On(Skewed(-10)), subject.On(Skewed(10))));
    }

    [Fact]
    public void On_system_clocks_the_stores_clock_alone_measures_age()
    {
        using var backend = new Backend("dictionary");
        var store = new SpyStore(backend.Open()) { FixedTime = DateTimeOffset.UnixEpoch };
        var subject = new Subject(new() { ExpireAfter = 2 * Hour });
        subject.On(backend.Node(store));

        store.FixedTime += Hour;
        Assert.Equal(1, subject.On(backend.Node(store)));
        store.FixedTime += Hour;
        Assert.Equal(2, subject.On(backend.Node(store)));
    }

    [Fact]
    public void A_shorter_expiry_or_a_new_tag_applies_to_what_is_stored_already()
    {
        using var backend = new Backend("dictionary");
        new Subject().On(Start(backend));
        _clock.Advance(2 * Hour);
        Subject[] later = [new(), new(new() { ExpireAfter = Hour }), new(new() { Tags = ["new"] })];

        Array.ForEach(later, subject => subject.On(Start(backend)));

        Assert.Equal([0, 1, 1], later.Select(subject => subject.Runs));
    }

    private Node Start(Backend backend) => backend.Node(settings => settings.Clock = _clock);
}
