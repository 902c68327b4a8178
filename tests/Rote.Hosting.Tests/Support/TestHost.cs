using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace Rote.Hosting.Tests;

/// <summary>A built host with a fake clock, a log to read, and settings that can change.</summary>
internal sealed class TestHost : IDisposable
{
    private readonly ChangingSource _source = new();
    private readonly LogRecorder _log = new();

    /// <param name="settings">Such as <c>Prices:MaxSize=5</c>, below <c>Rote:Caches</c>.</param>
    public TestHost(params string[] settings)
        : this(_ => { }, settings)
    {
    }

    public TestHost(Action<HostApplicationBuilder> configure, params string[] settings)
    {
        HostApplicationBuilder builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        Reload(settings);
        ((IConfigurationBuilder)builder.Configuration).Add(_source);
        builder.Logging.AddProvider(_log);
        builder.Services.AddSingleton<TimeProvider>(Clock).AddRote();
        configure(builder);
        Host = builder.Build();
    }

    public IHost Host { get; }

    public FakeTimeProvider Clock { get; } = new();

    public IEnumerable<string> Warnings => _log.Warnings;

    public void Reload(params string[] settings) => _source.Replace(settings);

    public void Dispose() => Host.Dispose();

    private sealed class ChangingSource : ConfigurationProvider, IConfigurationSource
    {
        public IConfigurationProvider Build(IConfigurationBuilder builder) => this;

        public void Replace(string[] settings)
        {
            Data = settings.Select(setting => setting.Split('=', 2)).ToDictionary(pair => $"Rote:Caches:{pair[0]}", pair => pair[1], StringComparer.OrdinalIgnoreCase);
            OnReload();
        }
    }
}
