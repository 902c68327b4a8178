using Microsoft.Extensions.Time.Testing;
using Rote.Tests.Support;

namespace Rote.Tests.Handles;

[Collection(nameof(Alone))]
public sealed partial class ReconfigurationTests : IDisposable
{
    private const string Name = "reconfigured";

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private int _runs;

    public void Dispose() => Memo.Configure(settings =>
    {
        settings.Clock = TimeProvider.System;
        settings.Overrides.Remove(Name);
    });

    [Theory]
    [InlineData("bound", true)]
    [InlineData("lifetime", false)]
    [InlineData("copies", false)]
    [InlineData("dependencies", false)]
    [InlineData("version", false)]
    public void A_change_keeps_stored_and_running_results_only_if_they_would_have_been_made_the_same(string change, bool keeps)
    {
        MemoOptions options = change switch
        {
            "bound" => new() { MaxSize = 5 },
            "lifetime" => new() { ExpireAfter = Hour },
            "copies" => new() { CopyResult = true },
            "dependencies" => new() { TrackDependencies = true },
            _ => new() { Version = "2" },
        };
        var cache = new MemoCache<int, int>(new MemoOptions { Name = Name });
        cache.For(1).Set(1);
        int before = Parameterless;

        cache.GetOrAdd(2, key =>
        {
            Memo.Configure(settings => settings.Overrides[Name] = options);
            return key;
        });

        Assert.Equal((keeps, keeps, keeps), (cache.For(1).Exists, cache.For(2).Exists, Parameterless == before));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_result_begun_under_another_clock_is_stored_only_if_it_has_no_lifetime(bool hasLifetime)
    {
        var cache = new MemoCache<int, int>(new MemoOptions { Name = Name, CopyResult = true, ExpireAfter = hasLifetime ? Hour : null });

        cache.GetOrAdd(1, key =>
        {
            Memo.Configure(settings => settings.Clock = new FakeTimeProvider(DateTimeOffset.MinValue));
            return key;
        });

        Assert.Equal(!hasLifetime, cache.For(1).Exists);
    }

    [Fact]
    public void A_change_that_is_overtaken_by_another_loses_neither()
    {
        var clock = new FakeTimeProvider();
        int attempts = 0;

        Memo.Configure(settings =>
        {
            settings.Overrides[Name] = new MemoOptions { MaxSize = 5 };
            if (++attempts == 1)
            {
                Memo.Configure(other => other.Clock = clock);
            }
        });

        Memo.Configure(settings => Assert.Equal((clock, 5L), (settings.Clock, settings.Overrides[Name].MaxSize)));
    }

    [Fact]
    public void The_report_counts_a_parameterless_member_once_before_and_after_its_handle_appears()
    {
        Assert.Equal((1, 1, 1), (Reported, Reported, Reported));
        Assert.Matches(@"(?m)^reported +2 +1 ", Memo.Report());

        Assert.True(ReportedCache.For().Exists);

        Assert.Matches(@"(?m)^reported +2 +1 ", Memo.Report());
    }

    [Memoize(Name = Name)]
    private int Parameterless => ++_runs;

    [Memoize(Name = "reported")]
    private int Reported => ++_runs;
}
