namespace Rote.Benchmarks.Reporting;

/// <summary>What a run has measured so far.</summary>
internal sealed class Findings
{
    internal List<Comparison> Comparisons { get; } = [];

    /// <summary>Markdown that follows the main table.</summary>
    internal List<string> Sections { get; } = [];
}

/// <summary>One piece of work, done by a subject and by its rivals in the same run.</summary>
internal sealed record Comparison(string Work, string Unit, Figure Subject, params IReadOnlyList<Figure> Rivals);

/// <summary>A subject's target bounds its value. A rival's bounds the subject's value divided by the rival's.</summary>
internal sealed record Figure(string Name, double Value, Target? Target = null)
{
    internal const string Rote = "Rote";

    internal long? Allocated { get; init; }

    internal bool MustNotAllocate { get; init; }
}

internal sealed record Target(string Text, Func<double, bool> IsMetBy)
{
    internal static Target AtMost(double bound) => new($"≤ {bound:0.###}", value => value <= bound);

    internal static Target AtLeast(double bound) => new($"≥ {bound:0.###}", value => value >= bound);

    internal static Target Below(double bound) => new($"< {bound:0.###}", value => value < bound);

    internal static Target Above(double bound) => new($"> {bound:0.###}", value => value > bound);
}
