using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;

namespace Rote.Tests.Support;

/// <summary>An isolated scope with a fake clock, and a subject whose body returns "key#run" unless the test scripts a run.</summary>
internal sealed class Rig : IDisposable
{
    private readonly IDisposable _scope;
    private readonly ConcurrentQueue<Func<int, CancellationToken, Task<string>>> _script = new();
    private int _started;

    public Rig(Way way, bool isAsync, MemoOptions options = null)
    {
        options ??= new MemoOptions();
        _scope = Memo.Isolate(settings =>
        {
            settings.Clock = Clock;
            settings.OnError = Errors.Enqueue;
            if (way == Way.Attribute)
            {
                settings.Overrides[Subject.Name] = options;
            }
        });
        Subject = new Subject(way, isAsync, options, (key, token) =>
        {
            int run = Interlocked.Increment(ref _started);
            return _script.TryDequeue(out var step) ? step(key, token) : Task.FromResult($"{key}#{run}");
        });
    }

    public FakeTimeProvider Clock { get; } = new();

    public ConcurrentQueue<Exception> Errors { get; } = new();

    public Subject Subject { get; }

    public Task<string> Call(int key = 1, CancellationToken token = default) => Subject.Call(key, token).WaitAsync(Soon.Limit, CancellationToken.None);

    public Task<string> Begin(int key = 1, CancellationToken token = default) => Subject.Begin(key, token);

    public void Advance(double seconds) => Clock.Advance(TimeSpan.FromSeconds(seconds));

    public void NextRun(Func<int, CancellationToken, Task<string>> step) => _script.Enqueue(step);

    public void NextRun(string result, Action before) => NextRun((_, _) =>
    {
        before();
        return Task.FromResult(result);
    });

    public void NextRunThrows(Exception error) => NextRun((_, _) => throw error);

    /// <summary>Makes the next run wait for the returned gate, and then do <paramref name="after"/>.</summary>
    public Gate NextRunWaits(Action before = null, Action after = null)
    {
        var gate = new Gate();
        NextRun(async (_, token) =>
        {
            gate.Token = token;
            before?.Invoke();
            string result = await gate.Result.Task.ConfigureAwait(false);
            after?.Invoke();
            return result;
        });
        return gate;
    }

    public void Dispose() => _scope.Dispose();

    internal sealed class Gate
    {
        public TaskCompletionSource<string> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public CancellationToken Token { get; set; }

        public void Open(string result) => Result.SetResult(result);

        public void Fail(Exception error) => Result.SetException(error);
    }
}
