using Microsoft.Extensions.Logging;
using Rote.CompilerServices;

namespace Rote.Hosting;

/// <summary>Logs the faults that no caller sees, and the settings that could not be used.</summary>
internal sealed partial class FaultLog(ILogger logger, SettingsScope scope)
{
    internal void Fault(Exception error)
    {
        string cache = error.Data["Rote.Cache"] as string ?? "(none)";
        LogFault(cache, scope.RecordsArguments ? error : new RedactedException(error));
    }

    [LoggerMessage(2, LogLevel.Warning, "{Problem}")]
    internal partial void BadSetting(string problem);

    [LoggerMessage(1, LogLevel.Warning, "A fault that no caller saw, in cache {Cache}")]
    private partial void LogFault(string cache, Exception error);
}
