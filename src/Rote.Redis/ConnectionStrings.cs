using System.Globalization;
using StackExchange.Redis;

namespace Rote.Redis;

/// <summary>Reads a StackExchange.Redis connection string, or the <c>redis://</c> URL that hosting services hand out.</summary>
internal static class ConnectionStrings
{
    public static ConfigurationOptions Parse(string connectionString)
    {
        ArgumentNullException.ThrowIfNull(connectionString);
        var text = connectionString.Trim();
        var options = text.Split(',')[0].Contains("://", StringComparison.Ordinal) ? ParseUrl(text) : ConfigurationOptions.Parse(text);
        if (options is not { EndPoints.Count: > 0 })
        {
            // The text is not repeated, since it may hold a password.
            throw new ArgumentException(
                "RedisStore found no server in the connection string. Write it as \"host:6379,password=...\" or \"redis://user:password@host:6379/0\".",
                nameof(connectionString));
        }

        // An outage must cost calls no waiting, at start-up or later, and must end soon after the server is back.
        options.AbortOnConnectFail = false;
        options.BacklogPolicy = BacklogPolicy.FailFast;
        options.ConnectRetry = 1;
        options.ReconnectRetryPolicy = new LinearRetry(1000);

        // The details name keys, and so tags, which may hold argument values.
        options.IncludeDetailInExceptions = false;
        return options;
    }

    private static ConfigurationOptions? ParseUrl(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Scheme is not ("redis" or "rediss") || url.Host.Length == 0 || url.Query.Length > 0)
        {
            return null;
        }

        var options = new ConfigurationOptions { Ssl = url.Scheme == "rediss", EndPoints = { { url.IdnHost, url.Port > 0 ? url.Port : 6379 } } };
        if (url.UserInfo.Length > 0)
        {
            var parts = url.UserInfo.Split(':', 2);
            options.User = parts is [{ Length: > 0 } user, _] ? Uri.UnescapeDataString(user) : null;
            options.Password = Uri.UnescapeDataString(parts[^1]);
        }

        var path = url.AbsolutePath.Trim('/');
        if (int.TryParse(path, NumberStyles.None, CultureInfo.InvariantCulture, out var database))
        {
            options.DefaultDatabase = database;
        }
        else if (path.Length > 0)
        {
            return null;
        }

        return options;
    }
}
