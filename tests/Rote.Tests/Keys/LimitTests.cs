using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;

namespace Rote.Tests.Keys;

public partial class LimitTests
{
    private static readonly Dictionary<string, Func<object, object>> Wrappers = new()
    {
        ["array"] = inner => new[] { inner },
        ["list"] = inner => new List<object> { inner },
        ["read-only list"] = inner => new ReadOnlyCollection<object>([inner]),
        ["set"] = inner => new HashSet<object>(ReferenceEqualityComparer.Instance) { inner },
        ["dictionary"] = inner => new Dictionary<int, object> { [0] = inner },
        ["tuple"] = inner => (0, inner),
        ["record"] = inner => new Link { Next = inner },
    };

    private int _runs;

    public static TheoryData<string> Nestings => [.. Wrappers.Keys];

    [Theory, MemberData(nameof(Nestings))]
    public void A_key_may_be_64_levels_deep_and_no_deeper(string kind)
    {
        Assert.Equal(Take(0, Nest(kind, 64)), Take(0, Nest(kind, 64)));
        AssertRefused(Nest(kind, 65), "64 levels");
        AssertRefused(Nest(kind, 20_000), "64 levels");
    }

    [Theory, MemberData(nameof(Nestings))]
    public void A_cyclic_argument_is_refused(string kind)
    {
        var link = new Link();
        link.Next = Wrappers[kind](link);

        AssertRefused(link, "cyclic");
    }

    [Fact]
    public void Each_argument_may_have_ten_million_elements_and_no_more()
    {
        byte[] most = new byte[10_000_000];

        Assert.Equal(1, Take(most, most));
        AssertRefused(new byte[10_000_001], "10 million");
        AssertRefused(new byte[2, 5_000_001], "10 million");
        AssertRefused(new[] { most }, "10 million");
        Assert.Equal("bytes", Assert.Throws<ArgumentException>(() => TakeSpan(new byte[10_000_001])).ParamName);
    }

    [Fact]
    public void An_endless_sequence_is_refused()
    {
        AssertRefused(Forever((byte)1), "never ends");
        AssertRefused(Forever(0).Select(_ => new byte[1000]), "never ends");
    }

    [Fact]
    public void Shared_parts_that_unfold_exponentially_are_refused()
    {
        object arrays = new byte[1000];
        object tuples = null;
        for (int level = 0; level < 60; level++)
        {
            arrays = new[] { arrays, arrays };
            tuples = Tuple.Create(tuples, tuples);
        }

        AssertRefused(arrays, "10 million");
        AssertRefused(tuples, "10 million");
    }

    [Fact]
    public void One_long_string_many_times_over_is_refused() =>
        AssertRefused(Enumerable.Repeat(new string('x', 1_000_000), 1_000_000).ToArray(), "512 MB");

    [Fact]
    public void A_lambda_and_a_block_name_their_parameter_too()
    {
        var count = Memo.Of((object rows) => 0, new MemoOptions { Name = "Counter" });
        var error = Assert.Throws<ArgumentException>(() => count(Nest("list", 65)));

        Assert.StartsWith("Counter cannot be keyed on 'rows'", error.Message);
        Assert.Equal("key", Assert.Throws<ArgumentException>(() => new MemoCache<object, int>().GetOrAdd(Nest("list", 65), _ => 0)).ParamName);
    }

    [Theory, MemberData(nameof(Nestings))]
    public void A_deep_key_needs_no_more_stack_than_a_shallow_one(string kind)
    {
        object deep = Nest(kind, 64);
        int expected = Take(0, deep);

        Assert.Equal(expected, WithLittleStack(() => Take(0, deep)));
    }

    private static object Nest(string kind, int levels) => Enumerable.Range(0, levels).Aggregate((object)1, (inner, _) => Wrappers[kind](inner));

    private static IEnumerable<T> Forever<T>(T item)
    {
        while (true)
        {
            yield return item;
        }
    }

    /// <summary>Runs the call with 64 KB less than the runtime takes to be sufficient.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WithLittleStack(Func<int> call, int stepsPastTheMargin = 16)
    {
        Span<byte> used = stackalloc byte[4096];
        int left = RuntimeHelpers.TryEnsureSufficientExecutionStack() ? stepsPastTheMargin : stepsPastTheMargin - 1;
        return (left == 0 ? call() : WithLittleStack(call, left)) + used[0];
    }

    private void AssertRefused(object argument, string reason)
    {
        int runs = _runs;
        var error = Assert.Throws<ArgumentException>(() => Take(0, argument));

        Assert.Equal(("payload", runs), (error.ParamName, _runs));
        Assert.Contains("LimitTests.Take", error.Message);
        Assert.Contains(reason, error.Message);
    }

    [Memoize]
    private int Take(object first, object payload) => ++_runs;

    [Memoize]
    private int TakeSpan(ReadOnlySpan<byte> bytes) => ++_runs;

    private sealed record Link
    {
        public object Next { get; set; }
    }
}
