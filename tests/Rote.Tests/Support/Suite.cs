namespace Rote.Tests.Support;

/// <summary>The base of tests that must pass through the attribute, Memo.Of and MemoCache alike, sync and async.</summary>
public abstract class Suite
{
    public static TheoryData<Way, bool> All => Combine(Way.Attribute, Way.MemoOf, Way.MemoCache);

    /// <summary>The ways whose handle can name one entry.</summary>
    public static TheoryData<Way, bool> Addressable => Combine(Way.Attribute, Way.MemoCache);

    public static TheoryData<Way> Ways => [Way.Attribute, Way.MemoOf, Way.MemoCache];

    protected static TimeSpan Seconds(double count) => TimeSpan.FromSeconds(count);

    private static TheoryData<Way, bool> Combine(params Way[] ways) => [.. ways.SelectMany(way => new[] { (way, false), (way, true) })];
}
