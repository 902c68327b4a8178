using System.Diagnostics;
using System.Reflection;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Rote.Benchmarks.Timed;

/// <summary>Runs a class of benchmarks under BenchmarkDotNet, and pairs up the results by their roles.</summary>
internal static class Timing
{
    // Left to choose the unroll factor, BenchmarkDotNet measures a benchmark whose first call is slow in another way.
    // A collection before each iteration would take minutes where a cache holds a million entries.
    private static readonly Job ShortJob = Job.Default
        .WithToolchain(InProcessEmitToolchain.Instance)
        .WithUnrollFactor(1)
        .WithGcForce(false)
        .WithIterationTime(TimeInterval.FromMilliseconds(80))
        .WithWarmupCount(3)
        .WithIterationCount(15);

    private static readonly Job SingleCallJob = ShortJob.WithInvocationCount(1).WithWarmupCount(1).WithIterationCount(7);

    private static readonly TimeSpan TimeToRecompile = TimeSpan.FromMilliseconds(700);

    internal static bool IsOptimized => typeof(Memo).Assembly.GetCustomAttribute<DebuggableAttribute>() is not { IsJITOptimizerDisabled: true };

    internal static void Run<TBenchmarks>(Findings findings) => Run(typeof(TBenchmarks), ShortJob, findings);

    /// <summary>For benchmarks of which one call is long enough to time.</summary>
    internal static void RunSingly<TBenchmarks>(Findings findings) => Run(typeof(TBenchmarks), SingleCallJob, findings);

    private static void Run(Type benchmarks, Job job, Findings findings)
    {
        WarmUp(benchmarks);
        GC.Collect();
        Summary summary = Measure(benchmarks, job);
        if (Hits.SomeMissed)
        {
            throw new InvalidOperationException($"A cache in {benchmarks.Name} kept missing, so its time is not that of a hit.");
        }

        var roles =
            from report in summary.Reports
            let method = report.BenchmarkCase.Descriptor.WorkloadMethod
            orderby method.MetadataToken
            from role in method.GetCustomAttributes<RoleAttribute>()
            group (Role: role, Report: report) by role.Work;

        foreach (var work in roles)
        {
            var subject = work.Single(entry => entry.Role is SubjectAttribute);
            (string unit, double scale) = subject.Report.ResultStatistics!.Median < 1e6 ? ("ns", 1) : ("ms", 1e-6);
            findings.Comparisons.Add(new Comparison(
                work.Key,
                unit,
                FigureOf(subject.Role, subject.Report, scale),
                [.. work.Where(entry => entry.Role is RivalAttribute).Select(entry => FigureOf(entry.Role, entry.Report, scale))]));
        }
    }

    /// <summary>Lets the JIT profile and recompile each benchmark, or iterations would be sized for unoptimized code and end too soon.</summary>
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
            Summary summary = BenchmarkRunner.Run(benchmarks, ManualConfig.CreateEmpty()
                .AddJob(job)
                .AddDiagnoser(MemoryDiagnoser.Default)
                .AddColumnProvider(BenchmarkDotNet.Columns.DefaultColumnProviders.Instance)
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

    private static Figure FigureOf(RoleAttribute role, BenchmarkReport report, double scale) =>
        new(role.Name, report.ResultStatistics!.Median * scale, role is RivalAttribute { AtMost: > 0 } rival ? Target.AtMost(rival.AtMost) : null)
        {
            Allocated = report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase),
            MustNotAllocate = role is SubjectAttribute { MayAllocate: false },
        };
}
