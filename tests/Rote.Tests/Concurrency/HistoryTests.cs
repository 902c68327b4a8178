using CsCheck;
using Rote.Tests.Fuzz;

namespace Rote.Tests.Concurrency;

// Runs alone: these caches are in the process-wide realm, whose hit path differs from an isolated one's.
[Collection(nameof(HistoryTests)), CollectionDefinition(nameof(HistoryTests), DisableParallelization = true)]
public class HistoryTests
{
    private static readonly Gen<Operation> Operations = Gen.FrequencyConst(
        (10, Operation.Call), (1, Operation.FailingCall), (2, Operation.TryGet),
        (2, Operation.Set), (2, Operation.Remove), (1, Operation.Clear), (2, Operation.Invalidate));

    private static readonly Gen<(Operation, int Key, int Pauses)[][]> Scripts =
        Gen.Select(Operations, Gen.Int[0, History.Keys - 1], Gen.Int[0, 3]).Array[1, 7].Array[2, 4];

    [Theory]
    [InlineData(nameof(Subjects.Scalar))]
    [InlineData(nameof(Subjects.Packed))]
    [InlineData(nameof(Subjects.Expiring))]
    [InlineData(nameof(Subjects.Awaited))]
    [InlineData(nameof(Subjects.TaggedByBody))]
    public async Task Concurrent_operations_act_as_if_they_ran_in_some_order(string function)
    {
        foreach (var scripts in Seeded.Samples(Scripts, count: 200))
        {
            Subject subject = Subjects.Create(function);
            var history = new History(subject);

            await RunAtOnce(history, scripts).WaitAsync(TimeSpan.FromMinutes(1));

            for (int key = 0; key < History.Keys; key++)
            {
                history.Run(Operation.TryGet, key, pauses: 0);
                Step[] steps = history.StepsOf(key);
                Assert.True(KeyModel.Explains(steps), $"No order explains:\n{string.Join<Step>('\n', steps)}");
            }

            MemoStats stats = subject.Cache.Stats;
            Assert.Equal((history.Count(Effect.Share), history.Count(Effect.Start)), (stats.Hits, stats.Misses));
            Assert.Equal(subject.Cache.Entries.Count, stats.Count);
        }
    }

    private static async Task RunAtOnce(History history, (Operation, int, int)[][] scripts)
    {
        using var start = new Barrier(scripts.Length);
        await Task.WhenAll(scripts.Select(script => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                foreach ((Operation operation, int key, int pauses) in script)
                {
                    history.Run(operation, key, pauses);
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)));
    }
}
