using System.Text.Json;
using Rote.Tests.Fuzz;
using Rote.Tests.Keys;

namespace Rote.Tests.Results;

public sealed partial class VerifyTests : IDisposable
{
    private readonly IDisposable _isolation = Memo.Isolate(settings => settings.VerifyRate = 1);
    private int _runs;

    public void Dispose() => _isolation.Dispose();

    [Fact]
    public void A_key_that_omits_too_much_is_found_and_both_calls_are_shown()
    {
        Assert.Equal(60, Sum([10, 20, 30]));

        string message = Assert.Throws<MemoMismatchException>(() => Sum([10, 11, 12])).Message;

        Assert.Contains("Sum(items: [10, 20, 30]) stored 60", message);
        Assert.Contains("Sum(items: [10, 11, 12]) returns 33", message);
    }

    [Fact]
    public async Task An_impure_body_and_a_changed_result_are_found()
    {
        var impure = Memo.Of(() => Task.FromResult(++_runs));
        var shared = Memo.Of(() => new Node(1));
        await impure();
        shared().Value = 2;

        await Assert.ThrowsAsync<MemoMismatchException>(impure);
        Assert.Throws<MemoMismatchException>(shared);
    }

    [Fact]
    public void Hits_inside_a_verification_are_not_verified_again()
    {
        Assert.Equal(102_334_155, Fib(40));
        Assert.InRange(_runs, 42, 3 * 41);
    }

    [Fact]
    public void Equal_values_of_every_kind_agree() => Assert.All(Specimens.All, specimen => Assert.True(Agree(specimen.Make(), specimen.Make()), specimen.Code));

    [Fact]
    public void Nested_values_agree_exactly_when_a_plain_comparison_says_so()
    {
        var random = new Random(7);
        foreach (Model model in Seeded.Samples(Model.Any, 100))
        {
            Assert.True(Agree(model.Build(random), model.Build(random)), model.Canonical);

            // An array and a list of the same items are the same result.
            Assert.All(model.Changes(random).Take(20), other => Assert.Equal(
                model.Canonical.Replace("array", "list") == other.Canonical.Replace("array", "list"),
                Agree(model.Build(random), other.Build(random))));
        }
    }

    [Fact]
    public void Ordinary_classes_are_compared_by_their_fields_around_cycles_and_along_chains()
    {
        Assert.True(Agree(Node.Ring(2), Node.Ring(2)));
        Assert.False(Agree(Node.Ring(2), Node.Ring(3)));
        Assert.True(Agree(Node.Chain(30_000), Node.Chain(30_000)));
        Assert.False(Agree(Node.Chain(30_000), Node.Chain(30_000, last: 1)));
        Assert.False(Agree(new Account { Comment = "a" }, new Account { Comment = "b" }));
    }

    [Fact]
    public void Sets_of_objects_are_compared_in_any_order()
    {
        static HashSet<Node> Chains(params int[] ends) => [.. ends.Select(end => Node.Chain(6, end))];

        Assert.True(Agree(Chains(1, 2, 3, 3), Chains(3, 1, 3, 2)));
        Assert.False(Agree(Chains(1, 2, 3, 3), Chains(3, 1, 2, 2)));
    }

    [Fact]
    public void What_a_collection_holds_beside_its_items_counts_and_its_spare_room_does_not()
    {
        Assert.True(Agree(new List<int>(100) { 1 }, new List<int> { 1 }));
        Assert.False(Agree(new Page(1) { 1 }, new Page(2) { 1 }));
        Assert.False(Agree(new int[2, 3], new int[3, 2]));
        Assert.False(Agree(new int[2, 3], new List<int>(new int[6])));
        Assert.False(Agree(new HashSet<string> { "a" }, new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "a" }));
        Assert.False(Agree(new[] { 1 }.ToLookup(_ => "a"), new[] { 1 }.ToLookup(_ => "b")));
    }

    [Fact]
    public void Framework_values_are_compared_by_what_they_mean()
    {
        static Func<int> Closure(int value) => () => value;

        Assert.True(Agree(double.NaN, -double.NaN));
        Assert.True(Agree(JsonElement.Parse("[1]"), JsonElement.Parse("[[1]]")[0]));
        Assert.False(Agree(JsonElement.Parse("[1]"), JsonElement.Parse("[2]")));
        Assert.False(Agree(JsonElement.Parse("1"), JsonElement.Parse("\"1\"")));
        Assert.False(Agree(new Uri("http://example.com/#a"), new Uri("http://example.com/#b")));
        Assert.False(Agree(DateTime.UnixEpoch, new DateTime(1970, 1, 1)));
        Assert.True(Agree(Closure(1), Closure(1)));
        Assert.False(Agree(Closure(1), Closure(2)));
    }

    /// <summary>Whether verify mode accepts a body that returns one result and then the other.</summary>
    private static bool Agree(object first, object second)
    {
        var results = new Queue<object>([first, second]);
        var next = Memo.Of(() => results.Dequeue());
        next();
        Exception error = Record.Exception(next);

        Assert.Empty(results);
        Assert.True(error is null or MemoMismatchException, error?.ToString());
        return error is null;
    }

    private static int FirstOf(List<int> items) => items[0];

    [Memoize]
    private static int Sum([KeyBy(nameof(FirstOf))] List<int> items) => items.Sum();

    [Memoize]
    private int Fib(int n)
    {
        _runs++;
        return n < 2 ? n : Fib(n - 1) + Fib(n - 2);
    }
}
