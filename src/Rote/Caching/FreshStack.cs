using System.Runtime.ExceptionServices;

namespace Rote.Caching;

/// <summary>Continues a deep recursion on another thread's stack while the calling thread waits.</summary>
/// <remarks>
/// A recursion may cross the same boundary for each of a call's many children, so the thread lingers for a moment in
/// case its caller comes back. Each has one caller, and at most one of the two runs at a time.
/// </remarks>
internal sealed class FreshStack
{
    // Reserved, not committed: only what the recursion reaches takes memory.
    private const int StackBytes = 64 * 1024 * 1024;
    private const int LingerMilliseconds = 200;

    [ThreadStatic]
    private static FreshStack? t_next;

    private readonly object _monitor = new();
    private Action? _job;
    private bool _isRunning;

    internal static TResult Run<TResult>(Func<TResult> work)
    {
        TResult result = default!;
        ExceptionDispatchInfo? error = null;
        ExecutionContext context = ExecutionContext.Capture() ?? CaptureSuppressed();
        (t_next ??= new FreshStack()).RunAndWait(() =>
        {
            try
            {
                ExecutionContext.Run(context, _ => result = work(), null);
            }
            catch (InsufficientExecutionStackException tooDeep)
            {
                // A trace of a million frames helps nobody, and takes long to build.
                error = ExceptionDispatchInfo.Capture(new InsufficientExecutionStackException(tooDeep.Message));
            }
            catch (Exception thrown)
            {
                error = ExceptionDispatchInfo.Capture(thrown);
            }
        });

        error?.Throw();
        return result;
    }

    /// <summary>The move is no hand-off that the caller asked for, so its async-local state goes along even where it suppressed the flow.</summary>
    private static ExecutionContext CaptureSuppressed()
    {
        ExecutionContext.RestoreFlow();
        ExecutionContext context = ExecutionContext.Capture()!;
        _ = ExecutionContext.SuppressFlow();
        return context;
    }

    private void RunAndWait(Action job)
    {
        bool wasInterrupted = false;
        lock (_monitor)
        {
            if (!_isRunning)
            {
                new Thread(Serve, StackBytes) { IsBackground = true, Name = "Rote recursion" }.UnsafeStart();
                _isRunning = true;
            }

            _job = job;
            Monitor.Pulse(_monitor);
            while (_job is not null)
            {
                try
                {
                    Monitor.Wait(_monitor);
                }
                catch (ThreadInterruptedException)
                {
                    // The job may be reading spans from this stack, so it must not unwind yet.
                    wasInterrupted = true;
                }
            }
        }

        if (wasInterrupted)
        {
            Thread.CurrentThread.Interrupt();
        }
    }

    private void Serve()
    {
        while (WaitForJob())
        {
            _job!();
            lock (_monitor)
            {
                _job = null;
                Monitor.Pulse(_monitor);
            }
        }
    }

    private bool WaitForJob()
    {
        lock (_monitor)
        {
            if (_job is null)
            {
                Monitor.Wait(_monitor, LingerMilliseconds);
            }

            return _isRunning = _job is not null;
        }
    }
}
