using System.Diagnostics;

namespace Rote.Stores;

/// <summary>
/// Lets one method serve both kinds of caller. Given <c>async: false</c> it blocks instead of awaiting,
/// so its task is complete on return and no thread-pool thread is needed to finish it.
/// </summary>
internal static class Blocking
{
    public static T Completed<T>(this ValueTask<T> task)
    {
        Debug.Assert(task.IsCompleted, "A method given async: false must not await.");
        return task.GetAwaiter().GetResult();
    }

    public static void Completed(this ValueTask task)
    {
        Debug.Assert(task.IsCompleted, "A method given async: false must not await.");
        task.GetAwaiter().GetResult();
    }

    public static ValueTask Delay(TimeSpan delay, bool async, CancellationToken token)
    {
        if (async)
        {
            return new(Task.Delay(delay, token));
        }

        Thread.Sleep(delay);
        token.ThrowIfCancellationRequested();
        return default;
    }

    /// <summary>Starts work that outlives the caller, without the caller's async-local state.</summary>
    public static void Detach(Func<Task> work) =>
        ThreadPool.UnsafeQueueUserWorkItem(static work => _ = work(), work, preferLocal: false);
}
