namespace Rote.Tests.Concurrency;

public enum Effect
{
    /// <summary>A call found neither a result nor a computation, and started the one that gives Value.</summary>
    Start,

    /// <summary>That computation returned.</summary>
    Finish,

    /// <summary>That computation threw.</summary>
    Fail,

    /// <summary>A call got Value, as a result or an exception, without running the body.</summary>
    Share,

    /// <summary>TryGet saw Value, or nothing.</summary>
    Peek,

    Set,

    /// <summary>Remove returned true if Value is 1.</summary>
    Remove,

    /// <summary>Clear or Invalidate.</summary>
    Drop,
}

/// <summary>Something that took effect at one instant between two readings of a shared counter.</summary>
public sealed record Step(Effect Effect, int Value, long From, long To)
{
    /// <summary>On a start: the call overlapped a drop of its key, so its computation may be given up. In doubt, a cache misses.</summary>
    public bool IsInDoubt { get; init; }
}

/// <summary>
/// One key of a sequential cache. A call that misses is two steps, since anything may happen while its
/// body runs. Every computation and every Set has a value of its own, and zero stands for none.
/// </summary>
public readonly record struct KeyModel(int Stored, int Computing, bool IsInDoubt = false)
{
    /// <summary>Whether some order of the steps agrees both with real time and with the model.</summary>
    public static bool Explains(IReadOnlyList<Step> steps)
    {
        long all = (1L << steps.Count) - 1;
        HashSet<(long, KeyModel)> visited = [];
        return Search(0, default);

        bool Search(long done, KeyModel model)
        {
            if (done == all)
            {
                return true;
            }

            int[] left = [.. Enumerable.Range(0, steps.Count).Where(i => (done & (1L << i)) == 0)];
            long firstEnd = left.Min(i => steps[i].To);
            return visited.Add((done, model))
                && left.Any(i => steps[i].From < firstEnd && model.After(steps[i]).Any(next => Search(done | (1L << i), next)));
        }
    }

    private KeyModel[] After(Step step) => step.Effect switch
    {
        Effect.Start when this == default || IsInDoubt => [new(0, step.Value, step.IsInDoubt)],
        Effect.Finish or Effect.Fail when Computing != step.Value => [this],
        Effect.Finish => IsInDoubt ? [new(step.Value, 0), default] : [new(step.Value, 0)],
        Effect.Share when Stored == step.Value || Computing == step.Value => [this],
        Effect.Peek when Stored == step.Value => [this],
        Effect.Set => [new(step.Value, 0)],
        Effect.Remove when (Stored != 0) == (step.Value == 1) => [default],
        Effect.Drop or Effect.Fail => [default],
        _ => [],
    };
}
