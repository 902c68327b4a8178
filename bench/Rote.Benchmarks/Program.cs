using System.Diagnostics;
using Rote.Benchmarks;
using Rote.Benchmarks.Measured;
using Rote.Benchmarks.Timed;

string? traces = null;
string output = Path.Combine("artifacts", "benchmarks");
OrderedDictionary<string, Action<Findings>> groups = new(StringComparer.OrdinalIgnoreCase)
{
    ["int"] = Timing.Run<IntHits>,
    ["pair"] = Timing.Run<PairHits>,
    ["string"] = Timing.Run<StringHits>,
    ["string-int"] = Timing.Run<StringIntHits>,
    ["async"] = Timing.Run<AsyncHits>,
    ["expiry"] = Timing.Run<ExpiringHits>,
    ["forms"] = Timing.Run<FormHits>,
    ["array"] = Timing.Run<ArrayHits>,
    ["key-size"] = Timing.RunBriefly<LargeKeyHits>,
    ["collisions"] = Timing.Run<CollidingHits>,
    ["dynamic"] = Timing.Run<DynamicHits>,
    ["miss"] = Timing.Run<Misses>,
    ["edit-distance"] = Timing.RunSingly<EditDistances>,
    ["tags"] = Timing.RunBriefly<Invalidations>,
    ["threads"] = Throughput.Run,
    ["memory"] = Footprint.Run,
    ["hit-ratio"] = findings => HitRatios.Run(findings, traces),
};

List<string> chosen = [];
for (int i = 0; i < args.Length; i++)
{
    switch (args[i])
    {
        case "--help" or "-h":
            Console.WriteLine(Usage());
            return 0;
        case "--traces" or "--out" when i + 1 == args.Length:
            return Refuse($"{args[i]} needs a folder.");
        case "--traces":
            traces = args[++i];
            break;
        case "--out":
            output = args[++i];
            break;
        case var name when groups.ContainsKey(name):
            chosen.Add(name);
            break;
        default:
            return Refuse($"\"{args[i]}\" is neither a group nor an option.");
    }
}

if (traces is not null && Workloads.FindMissingTrace(traces) is { } missing)
{
    return Refuse($"There is no trace at {missing}.");
}

if (!Timing.IsOptimized)
{
    return Refuse("This is a debug build, so its times would mean nothing. Add -c Release.");
}

Directory.CreateDirectory(output);
var findings = new Findings();
foreach (string name in chosen.Count > 0 ? chosen.Distinct(groups.Comparer) : groups.Keys)
{
    Console.Error.Write($"Measuring {name}...");
    var watch = Stopwatch.StartNew();
    groups[name](findings);
    Console.Error.WriteLine($" {watch.Elapsed.TotalSeconds:0} s");

    // Saved after each group, so that an interrupted run keeps what it has measured.
    File.WriteAllText(Path.Combine(output, "results.md"), MarkdownReport.Write(findings));
    SvgChart.Draw(findings.Comparisons).Save(Path.Combine(output, "results.svg"));
}

Console.WriteLine(MarkdownReport.Write(findings));
Console.Error.WriteLine($"Wrote results.md and results.svg to {Path.GetFullPath(output)}");
return 0;

string Usage() => $"""
    Usage: dotnet run -c Release --project bench/Rote.Benchmarks -- [GROUP...] [--traces DIR] [--out DIR]
      GROUP     All by default: {string.Join(", ", groups.Keys)}
      --traces  A folder of NAME.txt.gz, one integer key a line. Without it, hit ratio uses synthetic workloads only.
      --out     Where results.md and results.svg go. The default is artifacts/benchmarks.
    """;

int Refuse(string reason)
{
    Console.Error.WriteLine($"{reason}{Environment.NewLine}{Usage()}");
    return 2;
}
