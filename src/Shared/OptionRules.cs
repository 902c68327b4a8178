namespace Rote.Shared;

/// <summary>The combinations of settings that make no sense, for compile time and run time alike.</summary>
internal static class OptionRules
{
    /// <summary>Returns whole sentences that say what to change, or null. A duration that is not positive counts as unset.</summary>
    internal static string? FindConflict(
        TimeSpan? expireAfter,
        TimeSpan? expireAfterIdle,
        TimeSpan? refreshAfter,
        TimeSpan? staleOnError,
        TimeSpan? timeout,
        bool isAsync,
        bool borrowsArguments = false)
    {
        if (IsSet(timeout) && !isAsync)
        {
            return "Timeout cannot interrupt a synchronous body. Return Task<T> or ValueTask<T>, or remove Timeout.";
        }

        if (IsSet(expireAfter) && refreshAfter >= expireAfter)
        {
            return "RefreshAfter is not shorter than ExpireAfter, so a result would expire before its refresh. Shorten RefreshAfter.";
        }

        if (IsSet(expireAfter) && expireAfterIdle > expireAfter)
        {
            return "ExpireAfterIdle is longer than ExpireAfter, so it would never apply. Shorten it or remove it.";
        }

        if (IsSet(staleOnError) && !IsSet(expireAfter) && !IsSet(expireAfterIdle))
        {
            return "StaleOnError applies after a result expires, and nothing sets an expiry. Add ExpireAfter, or remove StaleOnError.";
        }

        if (IsSet(refreshAfter) && borrowsArguments)
        {
            return "RefreshAfter runs the body after the call has returned, when a span argument is gone. Take an array or a memory, or remove RefreshAfter.";
        }

        return null;
    }

    private static bool IsSet(TimeSpan? duration) => duration > TimeSpan.Zero;
}
