namespace Rote.Configuration;

/// <summary>The properties that configuration sets for one cache.</summary>
internal sealed class CacheOverride : Dictionary<string, Action<MemoOptions>>
{
    /// <summary>Returns a copy of <paramref name="options"/> with these properties set.</summary>
    internal MemoOptions LayOver(MemoOptions? options)
    {
        MemoOptions result = options is null ? new() : options with { };
        foreach (Action<MemoOptions> set in Values)
        {
            set(result);
        }

        return result;
    }
}
