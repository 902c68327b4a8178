using System.Diagnostics;
using System.Globalization;
using Rote;
using Rote.Soak;

const int Phases = 10;
const int WarmUpPhases = 2;
const long AllowedGrowth = 1 << 20;

long operations = 100_000_000;
if (args.Length > 1 || (args.Length == 1 && !TryReadCount(args[0], out operations)))
{
    Console.Error.WriteLine("Usage: dotnet run -c Release --project bench/Rote.Soak -- [OPERATIONS]");
    Console.Error.WriteLine("OPERATIONS is a whole number from 1,000,000 up. The default is 100,000,000.");
    return 2;
}

Memo.Configure(settings => settings.OnError = error => Faults.ExpectPlanned(error, "in the background"));
TaskScheduler.UnobservedTaskException += (_, e) => Faults.Report($"A task's exception was never observed: {e.Exception}");

Subject[] subjects = Functions.CreateSubjects();
Worker[] workers = [.. Enumerable.Range(1, Math.Max(8, 2 * Environment.ProcessorCount)).Select(seed => new Worker(subjects, seed))];
long share = (operations + (Phases * workers.Length) - 1) / (Phases * workers.Length);
long settledMemory = 0;
var watch = Stopwatch.StartNew();

for (int phase = 1; phase <= Phases && !Faults.Any; phase++)
{
    Worker.RunAll(workers, share);
    Array.ForEach(subjects, subject => subject.CheckCounters());

    long memory = GC.GetTotalMemory(forceFullCollection: true);
    Console.WriteLine($"{phase * share * workers.Length,15:N0} operations {watch.Elapsed.TotalSeconds,7:0.0} s {memory / 1024,8:N0} KiB");
    if (phase <= WarmUpPhases)
    {
        settledMemory = Math.Max(settledMemory, memory);
    }
    else if (memory > settledMemory + AllowedGrowth)
    {
        Faults.Report($"Memory grew from {settledMemory:N0} to {memory:N0} bytes.");
    }
}

Console.WriteLine(Memo.Report());
Console.WriteLine(Faults.Any ? "Failed." : $"Passed on {workers.Length} threads: no wrong, torn or stale value, no hang, exact counters, flat memory.");
return Faults.Any ? 1 : 0;

static bool TryReadCount(string text, out long count) =>
    long.TryParse(text.Replace('_', ','), NumberStyles.Integer | NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out count) && count >= 1_000_000;
