using Microsoft.Extensions.DependencyInjection;

namespace Rote.Hosting.Tests;

public class LoggingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_hidden_fault_is_logged_with_arguments_only_if_opted_in(bool recordsArguments)
    {
        using var scope = Memo.Isolate(settings => settings.RecordArguments = recordsArguments);
        using var host = new TestHost();

        FailBehindAStaleResult(host);

        string warning = Assert.Single(host.Warnings);
        Assert.Contains("cache Flaky", warning);
        Assert.Contains(nameof(KeyNotFoundException), warning);
        Assert.Contains("Shop.cs", warning);
        Assert.Equal(recordsArguments, warning.Contains("secret-name"));
    }

    [Fact]
    public void The_users_own_handler_still_hears_of_it_even_after_the_host()
    {
        List<Exception> heard = [];
        Action<Exception> handler = heard.Add;
        using var scope = Memo.Isolate(settings => settings.OnError = handler);
        using (var host = new TestHost())
        {
            FailBehindAStaleResult(host);
            Assert.Single(host.Warnings);
        }

        Assert.IsType<KeyNotFoundException>(Assert.Single(heard));
        Assert.Equal(handler, LifetimeTests.CurrentSettings().OnError);
    }

    [Fact]
    public async Task A_fault_of_the_store_is_logged_with_its_cause()
    {
        using var scope = Memo.Isolate();
        using var folder = new TempFolder();
        File.WriteAllText(folder.File("notes.db"), new string('x', 5000));
        using var host = new TestHost(builder => builder.Services.AddSingleton<IMemoStore>(_ => new SqliteStore(folder.File("notes.db"))));

        Shop.Stored(987654321);

        await Eventually.True(() => host.Warnings.Any());
        Assert.Contains("notes.db", host.Warnings.First());
        Assert.DoesNotContain("987654321", string.Concat(host.Warnings));
    }

    private static void FailBehindAStaleResult(TestHost host)
    {
        Guid old = Shop.Flaky("secret-name", fails: false);
        host.Clock.Advance(TimeSpan.FromMinutes(61));
        Assert.Equal(old, Shop.Flaky("secret-name", fails: true));
    }
}
