using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Rote.Stores.Tests;

/// <summary>One machine of a fleet, or one run of a program: empty memory in front of a store.</summary>
internal sealed class Node : IDisposable
{
    private ExecutionContext _context;
    private IDisposable _scope;

    public Node(IMemoStore store, Action<MemoSettings> configure = null) => ExecutionContext.Run(
        ExecutionContext.Capture(),
        _ =>
        {
            _scope = Memo.Isolate(settings =>
            {
                (settings.Store, settings.OnError) = (store, Errors.Enqueue);
                configure?.Invoke(settings);
            });
            _context = ExecutionContext.Capture();
        },
        null);

    public ConcurrentQueue<Exception> Errors { get; } = new();

    public T Run<T>(Func<T> work)
    {
        T result = default;
        ExecutionContext.Run(_context, _ => result = work(), null);
        return result;
    }

    public void Do(Action work) => ExecutionContext.Run(_context, _ => work(), null);

    public void Dispose() => _scope.Dispose();

    /// <summary>Keeps a test that forgets to set a store out of the user's own cache folder.</summary>
    [ModuleInitializer]
    internal static void RedirectDefaultStore() =>
        Environment.SetEnvironmentVariable("ROTE_CACHE_DIR", Path.Join(AppContext.BaseDirectory, "default-store"));
}
