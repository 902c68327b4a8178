using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;
using Rote.CompilerServices;
using Rote.Configuration;

namespace Rote.Hosting;

/// <summary>Keeps one container's settings in force while its host lives, and its overrides in step with its configuration.</summary>
/// <remarks>
/// Starting, reloading and stopping take turns under one lock. The reload subscription is dropped outside of it, since
/// dropping waits for a reload that is running.
/// </remarks>
internal sealed class RoteService : IHostedLifecycleService, IDisposable
{
    private readonly Lock _lock = new();
    private readonly SettingsScope _scope = SettingsScope.Current;
    private readonly IConfiguration? _configuration;
    private readonly FaultLog? _log;
    private readonly SettingsLayer _layer;
    private IDisposable? _reloads;
    private HashSet<string> _problems = [];
    private bool _isStarted;

    // The store is resolved here so that the container, which disposes in reverse order, withdraws it before closing it.
    internal RoteService(IServiceProvider services)
    {
        _configuration = services.GetService<IConfiguration>();
        _log = services.GetService<ILoggerFactory>() is { } loggers ? new FaultLog(loggers.CreateLogger("Rote"), _scope) : null;
        _layer = new SettingsLayer
        {
            // ASP.NET Core registers the system clock unasked, which must not displace a clock that the user has set.
            Clock = services.GetService<TimeProvider>() is { } clock && clock != TimeProvider.System ? clock : null,
            Store = services.GetService<IMemoStore>(),
            Serializer = services.GetService<IMemoSerializer>(),
            OnError = _log is null ? null : _log.Fault,
        };
    }

    public void Dispose()
    {
        IDisposable? reloads;
        lock (_lock)
        {
            (reloads, _reloads, _isStarted) = (_reloads, null, false);
            LayerStack.Of(_scope).Remove(_layer);
        }

        reloads?.Dispose();
    }

    public Task StartingAsync(CancellationToken cancellationToken) => StartAsync(cancellationToken);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Start();
        return Task.CompletedTask;
    }

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // Other services, the web server among them, make calls until they have all stopped.
    public Task StoppedAsync(CancellationToken cancellationToken)
    {
        Dispose();
        return Task.CompletedTask;
    }

    internal void Start()
    {
        lock (_lock)
        {
            if (_isStarted)
            {
                return;
            }

            _isStarted = true;
            LayerStack.Of(_scope).Add(_layer);
            if (_configuration is not null)
            {
                _reloads = ChangeToken.OnChange(_configuration.GetReloadToken, () => Reload(isFirst: false));
                Reload(isFirst: true);
            }
        }
    }

    private void Reload(bool isFirst)
    {
        lock (_lock)
        {
            if (!_isStarted)
            {
                return;
            }

            var reading = OverrideReader.Read(_configuration!, _layer.Overrides);
            LayerStack.Of(_scope).SetOverrides(_layer, reading.Overrides);

            // Saving a file reloads it more than once, and so does a change to anything else in it.
            string[] news = [.. reading.Problems.Where(problem => !_problems.Contains(problem))];
            _problems = [.. reading.Problems];
            if (_log is not null)
            {
                Array.ForEach(news, _log.BadSetting);
            }
            else if (isFirst && news.Length > 0)
            {
                throw new InvalidOperationException(string.Join(Environment.NewLine, news));
            }
        }
    }
}
