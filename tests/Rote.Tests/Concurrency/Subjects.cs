namespace Rote.Tests.Concurrency;

/// <summary>A fresh cache, whose function runs whatever body the call brings.</summary>
public sealed record Subject(MemoCache Cache, Func<int, Func<int>, int> Call, Func<int, MemoEntry<int>> For)
{
    /// <summary>False where only a body knows its tag, so that a value which was set carries none.</summary>
    public bool SetIsTagged { get; init; } = true;
}

/// <summary>One function for each path through the engine. Each tags its entries "history:" and the key.</summary>
public sealed partial class Subjects
{
    public static Subject Create(string name)
    {
        var owner = new Subjects();
        return name switch
        {
            nameof(Scalar) => new(owner.ScalarCache, owner.Scalar, key => owner.ScalarCache.For(key)),
            nameof(Packed) => new(owner.PackedCache, (key, body) => owner.Packed(key, [key], body), key => owner.PackedCache.For(key, [key])),
            nameof(Expiring) => new(owner.ExpiringCache, owner.Expiring, key => owner.ExpiringCache.For(key)),
            nameof(Awaited) => new(owner.AwaitedCache, (key, body) => owner.Awaited(key, body).GetAwaiter().GetResult(), key => owner.AwaitedCache.For(key)),
            nameof(TaggedByBody) => new(owner.TaggedByBodyCache, owner.TaggedByBody, key => owner.TaggedByBodyCache.For(key)) { SetIsTagged = false },
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };
    }

    [Memoize(Tags = ["history:{key}"])]
    public int Scalar(int key, [NotInKey] Func<int> body) => body();

    [Memoize(Tags = ["history:{key}"])]
    public int Packed(int key, int[] parts, [NotInKey] Func<int> body) => body();

    [Memoize(Tags = ["history:{key}"], ExpireAfter = "1d")]
    public int Expiring(int key, [NotInKey] Func<int> body) => body();

    [Memoize(Tags = ["history:{key}"])]
    public async Task<int> Awaited(int key, [NotInKey] Func<int> body)
    {
        int result = body();
        if (result % 2 == 0)
        {
            await Task.Yield();
        }

        return result;
    }

    [Memoize]
    public int TaggedByBody(int key, [NotInKey] Func<int> body)
    {
        try
        {
            return body();
        }
        finally
        {
            Memo.Current.Tag($"history:{key}");
        }
    }
}
