namespace Rote.Tests.Support;

/// <summary>Waits for what another thread is about to do. The limit only turns a hang into a failure.</summary>
internal static class Soon
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static void Until(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, Limit), "The awaited state was never reached.");

    public static Task<T> OnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).WaitAsync(Limit);

    public static void Collected(WeakReference reference) => Until(() =>
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        return !reference.IsAlive;
    });
}
