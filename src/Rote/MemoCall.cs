namespace Rote;

/// <summary>One call of a memoized function, as <see cref="MemoSettings.OnCall"/> sees it.</summary>
public readonly record struct MemoCall
{
    /// <summary>The cache that was asked.</summary>
    public required MemoCache Cache { get; init; }

    /// <summary>The call with its key, such as <c>Fib(n: 10)</c>.</summary>
    public required string Call { get; init; }

    /// <summary>Whether the call was served without running the body.</summary>
    public bool IsHit { get; init; }

    /// <summary>The time that the body took; zero for a hit.</summary>
    public TimeSpan TimeSpent { get; init; }

    /// <summary>Prints the call and how it was served.</summary>
    public override string ToString() => IsHit ? $"{Call}: hit" : $"{Call}: miss, {Diagnostics.Report.Print(TimeSpent)}";
}
