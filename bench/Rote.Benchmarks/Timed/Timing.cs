using System.Diagnostics;
using System.Reflection;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Rote.Benchmarks.Timed;

/// <summary>Runs a class of benchmarks under BenchmarkDotNet, and pairs up the results by their roles.</summary>
/// <remarks>
/// A shared machine slows down for seconds at a time. So the benchmarks of a class take turns over several
/// short rounds, and each is given its fastest round. A round is a mean, so that it includes
/// the collections that the work caused.
/// </remarks>
internal static class Timing
{
    // Left to choose the unroll factor, BenchmarkDotNet measures a benchmark whose first call is slow in another way.
    // A collection before each iteration would take minutes where a cache holds a million entries.
    private static readonly Job Round = Job.Default
        .WithToolchain(InProcessEmitToolchain.Instance)
        .WithUnrollFactor(1)
        .WithGcForce(false)
        .WithIterationTime(TimeInterval.FromMilliseconds(20))
        .WithWarmupCount(0)
        .WithIterationCount(5);

    private static readonly TimeSpan TimeToRecompile = TimeSpan.FromMilliseconds(700);

    internal static bool IsOptimized => typeof(Memo).Assembly.GetCustomAttribute<DebuggableAttribute>() is not { IsJITOptimizerDisabled: true };

    internal static void Run<TBenchmarks>(Findings findings) => Run(typeof(TBenchmarks), Round, rounds: 9, findings);

    /// <summary>For benchmarks that are slow to set up.</summary>
    internal static void RunBriefly<TBenchmarks>(Findings findings) => Run(typeof(TBenchmarks), Round, rounds: 3, findings);

    /// <summary>For benchmarks of which one call is long enough to time.</summary>
    internal static void RunSingly<TBenchmarks>(Findings findings) =>
        Run(typeof(TBenchmarks), Round.WithInvocationCount(1).WithIterationCount(2), rounds: 3, findings);

    private static void Run(Type benchmarks, Job job, int rounds, Findings findings)
    {
        WarmUp(benchmarks);
        BenchmarkReport[] reports = [.. Enumerable.Range(0, rounds).SelectMany(_ => Measure(benchmarks, job).Reports)];
        if (Hits.SomeMissed)
        {
            throw new InvalidOperationException($"A cache in {benchmarks.Name} kept missing, so its time is not that of a hit.");
        }

        var works =
            from method in reports.GroupBy(report => report.BenchmarkCase.Descriptor.WorkloadMethod)
            orderby method.Key.MetadataToken
            from role in method.Key.GetCustomAttributes<RoleAttribute>()
            group (IsSubject: role is SubjectAttribute, Figure: FigureOf(role, [.. method])) by role.Work;

        foreach (var work in works)
        {
            Figure[] figures = [.. work.OrderByDescending(entry => entry.IsSubject).Select(entry => entry.Figure)];
            (string unit, double scale) = figures[0].Value < 1e6 ? ("ns", 1) : ("ms", 1e-6);
            figures = Array.ConvertAll(figures, figure => figure with { Value = figure.Value * scale });
            findings.Comparisons.Add(new Comparison(work.Key, unit, figures[0], figures[1..]));
        }
    }

    /// <summary>Lets the JIT profile and recompile each benchmark, which a round is too short for.</summary>
    private static void WarmUp(Type benchmarks)
    {
        foreach (Descriptor benchmark in BenchmarkConverter.TypeToBenchmarks(benchmarks).BenchmarksCases.Select(found => found.Descriptor))
        {
            object? instance = Activator.CreateInstance(benchmarks);
            benchmark.GlobalSetupMethod?.Invoke(instance, null);
            for (var watch = Stopwatch.StartNew(); watch.Elapsed < TimeToRecompile;)
            {
                benchmark.WorkloadMethod.Invoke(instance, null);
            }

            benchmark.GlobalCleanupMethod?.Invoke(instance, null);
        }
    }

    private static Summary Measure(Type benchmarks, Job job)
    {
        var log = new AccumulationLogger();
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("rote-benchmarks");
        try
        {
            GC.Collect();
            Summary summary = BenchmarkRunner.Run(benchmarks, ManualConfig.CreateEmpty()
                .AddJob(job)
                .AddDiagnoser(MemoryDiagnoser.Default)
                .AddColumnProvider(DefaultColumnProviders.Instance)
                .AddLogger(log)
                .WithArtifactsPath(scratch.FullName)
                .WithOptions(ConfigOptions.DisableLogFile));
            return summary.Reports.Length > 0 && summary.Reports.All(report => report is { Success: true, ResultStatistics: not null })
                ? summary
                : throw new InvalidOperationException($"{benchmarks.Name} failed.{Environment.NewLine}{log.GetLog()}");
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static Figure FigureOf(RoleAttribute role, BenchmarkReport[] rounds) => new(
        role.Name,
        Nanoseconds(rounds, IterationMode.Workload) - Nanoseconds(rounds, IterationMode.Overhead),
        role is RivalAttribute { AtMost: > 0 } rival ? Target.AtMost(rival.AtMost) : null)
    {
        // The count is of the whole process, so other threads can only add to it.
        Allocated = rounds.Min(round => round.GcStats.GetBytesAllocatedPerOperation(round.BenchmarkCase)),
        MustNotAllocate = role is SubjectAttribute { MayAllocate: false },
    };

    private static double Nanoseconds(BenchmarkReport[] rounds, IterationMode mode) => rounds
        .Select(round => round.AllMeasurements
            .Where(iteration => iteration.Is(mode, IterationStage.Actual))
            .Select(iteration => iteration.Nanoseconds / iteration.Operations)
            .DefaultIfEmpty()
            .Average())
        .Min();
}
