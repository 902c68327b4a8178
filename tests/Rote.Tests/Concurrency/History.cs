using System.Collections.Concurrent;

namespace Rote.Tests.Concurrency;

public enum Operation
{
    Call,
    FailingCall,
    TryGet,
    Set,
    Remove,
    Clear,
    Invalidate,
}

/// <summary>Runs operations on a cache from any thread, and records when each began and ended and what it saw.</summary>
public sealed class History(Subject subject)
{
    public const int Keys = 2;

    private static int s_keysTaken;

    // Tags are process-wide, so no two histories use the same keys.
    private readonly int _firstKey = Interlocked.Add(ref s_keysTaken, Keys);
    private readonly ConcurrentQueue<(int Key, Step Step)> _steps = [];
    private long _clock;
    private int _lastValue;

    public int Count(Effect effect) => _steps.Count(entry => entry.Step.Effect == effect);

    public Step[] StepsOf(int key)
    {
        Step[] steps = [.. _steps.Where(entry => entry.Key == key).Select(entry => entry.Step).OrderBy(step => step.From)];
        return [.. steps.Select(step => step with { IsInDoubt = step.Effect == Effect.Start && OverlapsADrop(step) })];

        bool OverlapsADrop(Step start)
        {
            long returned = steps.Single(step => step.Effect is Effect.Finish or Effect.Fail && step.Value == start.Value).To;
            return steps.Any(step => step.Effect == Effect.Drop && step.From < returned && step.To > start.From);
        }
    }

    /// <summary>A body gives up its thread's turn <paramref name="pauses"/> times, so that others run meanwhile.</summary>
    public void Run(Operation operation, int key, int pauses)
    {
        MemoEntry<int> entry = subject.For(_firstKey + key);
        int value = Interlocked.Increment(ref _lastValue);
        long from = Now();
        switch (operation)
        {
            case Operation.Call or Operation.FailingCall:
                Call(key, value, pauses, fails: operation == Operation.FailingCall);
                break;
            case Operation.TryGet:
                Record(key, Effect.Peek, entry.TryGet(out int seen) ? seen : 0, from);
                break;
            case Operation.Set when subject.SetIsTagged:
                entry.Set(value);
                Record(key, Effect.Set, value, from);
                break;
            case Operation.Remove:
                Record(key, Effect.Remove, entry.Remove() ? 1 : 0, from);
                break;
            case Operation.Clear:
                subject.Cache.Clear();
                for (int each = 0; each < Keys; each++)
                {
                    Record(each, Effect.Drop, 0, from);
                }

                break;
            default:
                Memo.Invalidate($"history:{_firstKey + key}");
                Record(key, Effect.Drop, 0, from);
                break;
        }
    }

    private void Call(int key, int value, int pauses, bool fails)
    {
        long from = Now();
        long? bodyEnded = null;
        int result;
        try
        {
            result = subject.Call(_firstKey + key, () =>
            {
                Record(key, Effect.Start, value, from);
                for (int i = 0; i < pauses; i++)
                {
                    Thread.Yield();
                }

                bodyEnded = Now();
                return fails ? throw new BodyException(value) : value;
            });
        }
        catch (BodyException failure)
        {
            result = failure.Value;
        }

        if (bodyEnded is { } ended)
        {
            Assert.Equal(value, result);
            Record(key, fails ? Effect.Fail : Effect.Finish, value, ended);
        }
        else
        {
            Record(key, Effect.Share, result, from);
        }
    }

    private long Now() => Interlocked.Increment(ref _clock);

    private void Record(int key, Effect effect, int value, long from) => _steps.Enqueue((key, new Step(effect, value, from, Now())));

    private sealed class BodyException(int value) : Exception
    {
        public int Value => value;
    }
}
