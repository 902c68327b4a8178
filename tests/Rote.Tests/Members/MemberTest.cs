namespace Rote.Tests.Members;

/// <summary>Gives each test fresh caches, and counts the bodies that run in it.</summary>
public abstract class MemberTest : IDisposable
{
    private static readonly AsyncLocal<MemberTest> Current = new();

    private readonly IDisposable _isolation = Memo.Isolate();
    private int _runs;

    protected MemberTest() => Current.Value = this;

    protected int Runs => _runs;

    /// <summary>Called by a body, to be counted.</summary>
    public static T Ran<T>(T result)
    {
        Interlocked.Increment(ref Current.Value!._runs);
        return result;
    }

    public void Dispose()
    {
        _isolation.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Makes each call twice, and checks its result and that each ran its body exactly once.</summary>
    protected void AssertSeparateEntries<T>(params (T Expected, Func<T> Call)[] calls)
    {
        int before = Runs;
        foreach ((T expected, Func<T> call) in calls.Concat(calls))
        {
            Assert.Equal(expected, call());
        }

        Assert.Equal(calls.Length, Runs - before);
    }

    /// <summary>Checks that the calls share one run of the body.</summary>
    protected void AssertOneEntry<T>(T expected, params Func<T>[] calls)
    {
        int before = Runs;
        Assert.All(calls, call => Assert.Equal(expected, call()));
        Assert.Equal(1, Runs - before);
    }
}
