using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Rote.Tests.Keys;

/// <summary>Makes a value afresh each time, under its static type.</summary>
public sealed record Specimen(string Code, Func<object> Make, Func<Route, int> Call);

/// <summary>Values that a function could tell apart, each from every other, and that are keyed by their contents.</summary>
public static class Specimens
{
    private static readonly DateTime Noon = new(2024, 3, 1, 12, 0, 0);

    public static IEnumerable<Specimen> All => [.. Scalars(), .. Sequences(), .. SetsAndDictionaries(), .. Composites()];

    private static IEnumerable<Specimen> Scalars() =>
    [
        Of<object>(() => null), Of(() => ""), Of(() => "1"), Of(() => "\0"), Of(() => "\ud800"), Of(() => "\ud801"), Of(() => '1'),
        Of(() => 0), Of(() => 1), Of(() => 1u), Of(() => 1L), Of(() => 1L << 32), Of(() => (short)1), Of(() => (byte)1), Of(() => (nint)1),
        Of(() => true), Of(() => false), Of(() => DayOfWeek.Monday), Of(() => DateTimeKind.Utc), Of(() => (DayOfWeek)99),
        Of(() => 1.0), Of(() => 0.0), Of(() => -0.0), Of(() => double.NaN), Of(() => 0f), Of(() => -0f), Of(() => float.NaN),
        Of(() => Half.Zero), Of(() => Half.NegativeZero), Of(() => 1m), Of(() => 1.0m), Of(() => 1.00m),
        Of(() => Int128.One), Of(() => Int128.One << 64), Of(() => Guid.Empty), Of(() => new Guid(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1)),
        Of(() => Noon), Of(() => DateTime.SpecifyKind(Noon, DateTimeKind.Utc)), Of(() => Noon.TimeOfDay),
        Of(() => DateOnly.FromDateTime(Noon)), Of(() => TimeOnly.FromDateTime(Noon)),
        Of(() => new DateTimeOffset(Noon, TimeSpan.Zero)), Of(() => new DateTimeOffset(Noon, TimeSpan.FromHours(1))),
        Of(() => new DateTimeOffset(Noon.AddHours(1), TimeSpan.FromHours(1))),
        Of<int?>(() => 7), Of<double?>(() => 7), Of(() => 1..2), Of(() => 1..^2), Of(() => ^1),
        Of(() => new Uri("http://example.com/a")), Of(() => new Uri("http://example.com/a#b")), Of(() => new Uri("http://EXAMPLE.com/a")),
        Of(() => new Uri("http://user@example.com/a")), Of(() => new Uri("a", UriKind.Relative)),
        Of(() => BigInteger.One), Of(() => BigInteger.Pow(7, 99)), Of(() => -BigInteger.Pow(7, 99)),
        Of(() => new Complex(1, 0.0)), Of(() => new Complex(1, -0.0)), Of(() => new Vector3(1, 2, 0f)), Of(() => new Vector3(1, 2, -0f)),
        Of(() => Vector128.Create(0f)), Of(() => Vector128.Create(-0f)), Of(() => new Version(1, 2)), Of(() => new Version(1, 2, 0)),
        Of(() => typeof(int)), Of(() => typeof(int[])), Of(() => typeof(List<>)), Of(() => typeof(List<int>)),
        Of(() => new StringBuilder("1")), Of(() => new StringBuilder(1).Append("12")),
    ];

    private static IEnumerable<Specimen> Sequences() =>
    [
        Of<int[]>(() => []), Of<int[]>(() => [0]), Of<int[]>(() => [1, 2]), Of<int[]>(() => [2, 1]), Of<uint[]>(() => [1, 2]),
        Of<double[]>(() => [0.0]), Of<double[]>(() => [-0.0]), Of<double[]>(() => [double.NaN]), Of<int?[]>(() => [0]), Of<int?[]>(() => [null]),
        Of<int[][]>(() => [[1, 2], [3]]), Of<int[][]>(() => [[1], [2, 3]]), Of<int[][]>(() => [[]]), Of<int[][]>(() => [null]),
        Of<string[]>(() => ["a_b", "c"]), Of<string[]>(() => ["a", "b_c"]), Of<object[]>(() => ["a", "b_c"]), Of<object[]>(() => new[] { "x" }), Of<object[]>(() => ["x"]),
        Of(() => new[,] { { 1, 2, 3 }, { 4, 5, 6 } }), Of(() => new[,] { { 1, 2 }, { 3, 4 }, { 5, 6 } }), Of(() => new string[0, 1]), Of(() => new string[1, 0]),
        Of(() => Array.CreateInstance(typeof(int), [2], [1])), Of(() => Array.CreateInstance(typeof(int), [2], [2])),
        Of<List<int>>(() => []), Of<List<int>>(() => [1, 2]), Of<IReadOnlyList<int>>(() => [1, 2]), Of<IReadOnlyList<int>>(() => [1]),
        Of<ImmutableArray<int>>(() => default), Of<ImmutableArray<int>>(() => []), Of<ImmutableArray<int>>(() => [1, 2]),
        Of<ImmutableList<int>>(() => [1, 2]), Of<ImmutableStack<int>>(() => [1, 2]), Of<ImmutableQueue<int>>(() => [1, 2]),
        Of(() => new[] { 0, 1, 2 }.AsMemory(1)), Of(() => new[] { 0, 1, 2 }.AsMemory(0, 2)), Of(() => "ab".AsMemory(1)), Of(() => new[] { "a" }.AsMemory()),
        Of<ArraySegment<int>>(() => default), Of(() => new ArraySegment<int>([0, 1], 0, 0)), Of(() => new ArraySegment<int>([0, 1], 1, 1)),
        Of(() => new Queue<int>([1, 2])), Of(() => new Stack<int>([1, 2])), Of(() => new LinkedList<int>([1, 2])), Of(() => new ConcurrentQueue<int>([1, 2])),
        Of(() => new List<int> { 1, 2 }.AsReadOnly()), Of(() => new ObservableCollection<int> { 1, 2 }), Of(() => new ArrayList { 1, 2 }),
        Of(() => new BitArray(3)), Of(() => new BitArray(4)),
        Of(() => new Page(1) { 1, 2 }), Of(() => new Page(2) { 1, 2 }), Of(() => new Page(1) { 2, 1 }),
        Of(() => new Series("a", [1, 2])), Of(() => new Series("b", [1, 2])), Of(() => new Series("a", [2, 1])),
    ];

    private static IEnumerable<Specimen> SetsAndDictionaries() =>
    [
        Of<HashSet<int>>(() => []), Of<HashSet<int>>(() => [1, 2]), Of<HashSet<int>>(() => [1, 3]), Of<HashSet<string>>(() => ["a"]),
        Of(() => new HashSet<string>(["a"], StringComparer.OrdinalIgnoreCase)), Of(() => new HashSet<string>(["A"], StringComparer.OrdinalIgnoreCase)),
        Of(() => new HashSet<string>(["a"], StringComparer.InvariantCulture)), Of(() => new HashSet<string>(["a"], StringComparer.InvariantCultureIgnoreCase)),
        Of(() => new HashSet<string>(["a"], new ByPrefix(1))), Of(() => new HashSet<string>(["a"], new ByPrefix(2))),
        Of<HashSet<int[]>>(() => [[1]]), Of<HashSet<int[]>>(() => [[1], [1]]),
        Of<SortedSet<int>>(() => [1, 2]), Of(() => new SortedSet<string>(["a"], StringComparer.Ordinal)), Of(() => new SortedSet<string>(["a"], StringComparer.OrdinalIgnoreCase)),
        Of<ImmutableHashSet<string>>(() => ["a"]), Of(() => ImmutableHashSet.Create(StringComparer.OrdinalIgnoreCase, "a")), Of<ImmutableSortedSet<int>>(() => [1]),
        Of<FrozenSet<string>>(() => ["a"]), Of(() => FrozenSet.Create(StringComparer.OrdinalIgnoreCase, "a")),
        Of(() => Map(1, 2)), Of(() => Map(2, 1)), Of(() => Map(1, 2, StringComparer.OrdinalIgnoreCase)),
        Of(() => Map(1, 2).AsReadOnly()), Of(() => Map(1, 2, StringComparer.OrdinalIgnoreCase).AsReadOnly()),
        Of(() => Map(1, 2).Keys), Of(() => Map(1, 2, StringComparer.OrdinalIgnoreCase).Keys), Of(() => Map(1, 2).Values),
        Of(() => Map(1, 2).ToFrozenDictionary()), Of(() => Map(1, 2).ToFrozenDictionary(StringComparer.OrdinalIgnoreCase)),
        Of(() => Map(1, 2).ToImmutableDictionary()), Of(() => Map(1, 2).ToImmutableSortedDictionary()),
        Of(() => new ConcurrentDictionary<string, int>(Map(1, 2))), Of(() => new ConcurrentDictionary<string, int>(Map(1, 2), StringComparer.OrdinalIgnoreCase)),
        Of(() => new SortedDictionary<string, int>(Map(1, 2))), Of(() => new SortedList<string, int>(Map(1, 2))),
        Of(() => new OrderedDictionary<string, int>(Map(1, 2))), Of(() => new OrderedDictionary<string, int>(Map(1, 2).Reverse())),
        Of(() => new Hashtable(Map(1, 2))), Of(() => new Hashtable(Map(1, 2), StringComparer.OrdinalIgnoreCase)),
    ];

    private static IEnumerable<Specimen> Composites() =>
    [
        Of(() => (1, 23)), Of(() => (12, 3)), Of(() => (1, (2, 3))), Of(() => ((1, 2), 3)), Of(() => (0.0, "a")), Of(() => (-0.0, "a")),
        Of(() => (1, 2, 3, 4, 5, 6, 7, 8, 9)), Of(() => (1, 2, 3, 4, 5, 6, 7, 8, 0)), Of(() => (1, new[] { 2 })), Of(() => (1, new[] { 3 })),
        Of(() => Tuple.Create(1, 23)), Of(() => Tuple.Create(1, new[] { 2 })), Of(() => KeyValuePair.Create(1, 23)), Of(() => KeyValuePair.Create(1, new[] { 2 })),
        Of(() => new { A = 1.0m, B = new[] { 1 } }), Of(() => new { A = 1.00m, B = new[] { 1 } }), Of(() => new { C = 1.0m, B = new[] { 1 } }),
        Of(() => new Order(0.0, [1])), Of(() => new Order(-0.0, [1])), Of(() => new Order(0.0, [2])),
        Of<Order>(() => new RushOrder(0.0, [1], 1)), Of<Order>(() => new RushOrder(0.0, [1], 2)), Of<Order>(() => new RushOrder(0.0, [2], 2)),
        Of(() => new Secret(1)), Of(() => new Secret(2)), Of(() => new Reading(1, 0.0)), Of(() => new Reading(1, -0.0)), Of(() => new Reading(2, 0.0)),
        Of(() => new Sku("a")), Of(() => new Sku("b")), Of(() => new Account { Id = 1 }), Of(() => new Account { Id = 2 }),
    ];

    private static Specimen Of<T>(Func<T> make, [CallerArgumentExpression(nameof(make))] string code = "") =>
        new($"{typeof(T).Name} {code}", () => make(), route => route.Call(make()));

    private static Dictionary<string, int> Map(int a, int b, StringComparer comparer = null) => new(comparer) { ["a"] = a, ["b"] = b };
}
