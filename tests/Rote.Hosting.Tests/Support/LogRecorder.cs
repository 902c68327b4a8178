using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Rote.Hosting.Tests;

/// <summary>Keeps Rote's warnings, with all that a log writer could print of their exceptions.</summary>
internal sealed class LogRecorder : ILoggerProvider, ILogger
{
    public ConcurrentQueue<string> Warnings { get; } = [];

    public ILogger CreateLogger(string categoryName) => categoryName == "Rote" ? this : Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
        Warnings.Enqueue($"{formatter(state, exception)} {exception} {exception?.GetBaseException().Message}".TrimEnd());

    public IDisposable BeginScope<TState>(TState state) => null;

    public void Dispose()
    {
    }
}
