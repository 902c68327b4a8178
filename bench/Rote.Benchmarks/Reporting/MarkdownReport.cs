using System.Runtime.InteropServices;
using BenchmarkDotNet.Environments;

namespace Rote.Benchmarks.Reporting;

internal static class MarkdownReport
{
    internal static string Write(Findings findings)
    {
        Row[] rows = [.. findings.Comparisons.SelectMany(RowsOf)];
        string table = Table(
            ["Work", "Done by", "Result", "Allocated", "Ratio", "Target", "Verdict"],
            rows.Select(row => (string[])[.. row.Cells, row.IsMet switch { true => "met", false => "**missed**", null => "" }]));
        string processor = HostEnvironmentInfo.GetCurrent().Cpu.Value?.ProcessorName ?? $"{RuntimeInformation.ProcessArchitecture}";
        string summary = $"""
            {processor}, {Environment.ProcessorCount} logical cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}.
            Caches take turns over several rounds. A time is the fastest of its rounds, less an empty call; a throughput is the median.
            A ratio is the first result of its work divided by the row's.
            Targets met: {rows.Count(row => row.IsMet == true)} of {rows.Count(row => row.IsMet is not null)}.
            """;
        return string.Join("\n\n", [summary, table, .. findings.Sections]) + "\n";
    }

    internal static string Table(string[] headings, IEnumerable<string[]> rows) =>
        string.Join('\n', rows.Prepend([.. headings.Select(_ => "---")]).Prepend(headings).Select(cells => $"| {string.Join(" | ", cells)} |"));

    internal static string Number(double value) => Math.Abs(value) < 100 ? $"{value:0.0}" : $"{value:N0}";

    private static IEnumerable<Row> RowsOf(Comparison comparison)
    {
        Figure subject = comparison.Subject;
        yield return subject.MustNotAllocate
            ? RowOf(subject, comparison.Work, "", "0 B", subject.Allocated == 0)
            : RowOf(subject, comparison.Work, "", subject.Target?.Text, subject.Target?.IsMetBy(subject.Value));

        foreach (Figure rival in comparison.Rivals)
        {
            double ratio = subject.Value / rival.Value;
            yield return RowOf(rival, "", ratio < 0.2 ? $"{ratio:0.000}" : $"{ratio:0.00}", rival.Target?.Text, rival.Target?.IsMetBy(ratio));
        }

        Row RowOf(Figure figure, string work, string ratio, string? target, bool? isMet) =>
            new([work, figure.Name, $"{Number(figure.Value)} {comparison.Unit}", figure.Allocated is { } bytes ? $"{bytes:N0} B" : "", ratio, target ?? ""], isMet);
    }

    private sealed record Row(string[] Cells, bool? IsMet);
}
