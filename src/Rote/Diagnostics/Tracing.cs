using System.Diagnostics;
using Rote.Caching;
using Rote.CompilerServices;

namespace Rote.Diagnostics;

/// <summary>A span for each run of a body.</summary>
internal static class Tracing
{
    private static readonly ActivitySource Source = new(Metrics.SourceName);

    internal static bool IsOn => Source.HasListeners();

    internal static Activity? Start(MemoFunction function, Purpose purpose, string? call)
    {
        // A refresh outlives the call that started it, so it is a trace of its own, linked to that call.
        ActivityLink[]? links = null;
        if (purpose == Purpose.Refresh && Activity.Current is { } cause)
        {
            links = [new ActivityLink(cause.Context)];
        }

        Activity? outer = Activity.Current;
        Activity.Current = links is null ? outer : null;
        Activity? activity = Source.StartActivity(
            ActivityKind.Internal,
            tags: [new(Metrics.CacheNameTag, function.Name), new("rote.refresh", purpose == Purpose.Refresh)],
            links: links,
            name: $"compute {function.Name}");
        Activity.Current = activity ?? outer;
        return activity?.SetTag("rote.call", call);
    }

    internal static void Stop(Activity activity, Exception? error)
    {
        // The message is left out: it often quotes the arguments.
        if (error is not null)
        {
            activity.SetStatus(ActivityStatusCode.Error).SetTag("error.type", error.GetType().FullName);
        }

        activity.Stop();
    }
}
