namespace Rote.Tests.Keys;

/// <summary>One way of memoizing. A call returns the number of the run that made its entry, so equal numbers mean one entry.</summary>
public sealed partial class Route(string name)
{
    private readonly Dictionary<Type, object> _caches = [];
    private int _runs;

    public static TheoryData<string> All => ["typed attribute", "object attribute", "Memo.Of", "MemoCache", "in a tuple", "in a list"];

    public int Call<T>(T value) => name switch
    {
        "typed attribute" => Typed(value),
        "object attribute" => Untyped(value),
        "Memo.Of" => Cache(() => Memo.Of((T _) => ++_runs))(value),
        "MemoCache" => Cache(() => new MemoCache<T, int>()).GetOrAdd(value, _ => ++_runs),
        "in a tuple" => Typed((1, value)),
        _ => Typed(new List<T> { value }),
    };

    public void AssertShared<T>(T first, T second) => Assert.Equal(Call(first), Call(second));

    public void AssertSeparate<T>(T first, T second) => Assert.NotEqual(Call(first), Call(second));

    private TCache Cache<TCache>(Func<TCache> create) =>
        (TCache)(_caches.GetValueOrDefault(typeof(TCache)) ?? (_caches[typeof(TCache)] = create()));

    [Memoize]
    private int Typed<T>(T value) => ++_runs;

    [Memoize]
    private int Untyped(object value) => ++_runs;
}
