namespace Rote.Tests.Eviction;

public class SmallCacheTests
{
    [Theory]
    [InlineData(1, "aab", "b")]
    [InlineData(2, "abc", "bc")]
    [InlineData(2, "abac", "ac")]
    [InlineData(2, "aaaabc", "bc")]
    [InlineData(2, "abacad", "ad")]
    [InlineData(3, "abcad", "acd")]
    [InlineData(3, "abcbad", "abd")]
    [InlineData(3, "abcadef", "def")]
    [InlineData(10, "abcdefghijackl", "acefghijkl")]
    public void The_least_recently_used_entry_goes(int maxSize, string calls, string kept)
    {
        var cache = new MemoCache<char, char>(new MemoOptions { MaxSize = maxSize });

        foreach (char key in calls)
        {
            cache.GetOrAdd(key, key => key);
        }

        Assert.Equal(kept, string.Concat(cache.Entries.Select(entry => (char)entry.Value!).Order()));
    }
}
