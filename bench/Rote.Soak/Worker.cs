namespace Rote.Soak;

/// <summary>One thread's stream of random operations.</summary>
internal sealed class Worker(Subject[] subjects, int seed)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Random _random = new(seed);
    private long _done;

    /// <summary>Runs the workers at once, and ends the process if one of them stops making progress.</summary>
    internal static void RunAll(Worker[] workers, long operationsEach)
    {
        Task[] threads = Array.ConvertAll(workers, worker => Task.Factory.StartNew(() => worker.Run(operationsEach), TaskCreationOptions.LongRunning));
        long[] before = Progress();
        while (!Task.WaitAll(threads, Patience))
        {
            long[] after = Progress();
            if (threads.Where((thread, i) => !thread.IsCompleted && after[i] == before[i]).Any())
            {
                Faults.Report($"A thread has finished no operation for {Patience.TotalSeconds} s.");
                Environment.Exit(1);
            }

            before = after;
        }

        long[] Progress() => Array.ConvertAll(workers, worker => Volatile.Read(ref worker._done));
    }

    private void Run(long operations)
    {
        try
        {
            for (long i = 0; i < operations && !Faults.Any; i++)
            {
                Step(subjects[_random.Next(subjects.Length)]);
                Volatile.Write(ref _done, _done + 1);
            }
        }
        catch (Exception error)
        {
            Faults.Report($"An exception that no body threw for that call: {error}");
        }
    }

    private void Step(Subject subject)
    {
        // Low keys are far likelier, so that threads meet on them.
        int key = _random.Next(1 + (Subject.BusyKeys >> _random.Next(10))) % Subject.BusyKeys;
        switch (_random.Next(100))
        {
            case < 4:
                subject.Call(_random.Next(Subject.BusyKeys, int.MaxValue));
                break;
            case < 90:
            case >= 90 when subject.For is null:
                subject.Call(key);
                break;
            case < 94:
                subject.Peek(key);
                break;
            case < 96:
                subject.Set(key, _random.NextInt64());
                break;
            case < 98 when subject.TagOf is not null:
                subject.Invalidate(key);
                break;
            case 99 when _random.Next(500) == 0:
                subject.Clear();
                break;
            default:
                subject.Remove(key);
                break;
        }
    }
}
