namespace Rote.Tests.Functions;

public class ParameterAttributeTests
{
    private readonly int _modulus = 10;

    [Fact]
    public void NotInKey_counts_on_a_lambda_a_method_and_a_wrapped_delegate()
    {
        Func<int, string, string>[] functions =
        [
            Memo.Of((int id, [NotInKey] string trace) => trace),
            Memo.Of<int, string, string>(Traced),
            Memo.Of(new Func<int, string, string>(new Func<int, string, string>(Traced))),
        ];

        Assert.All(functions, f => Assert.Equal(["a", "a", "c"], [f(1, "a"), f(1, "b"), f(2, "c")]));
    }

    [Fact]
    public void An_attribute_finds_its_parameter_when_the_delegate_supplies_the_first_argument()
    {
        var f = Memo.Of<string, int, string>("x".Join);

        Assert.Equal(["xa1", "xa1", "xc2"], [f("a", 1), f("b", 1), f("c", 2)]);
    }

    [Fact]
    public void KeyBy_takes_a_comparison_a_comparer_or_a_method()
    {
        var comparison = Memo.Of(([KeyBy(StringComparison.OrdinalIgnoreCase)] string text) => text);
        var comparer = Memo.Of(([KeyBy(typeof(SameLength))] string text) => text);
        var method = Memo.Of(([KeyBy(nameof(Initial))] string text) => text);

        Assert.Equal(["ab", "ab", "ac"], [comparison("ab"), comparison("AB"), comparison("ac")]);
        Assert.Equal(["ab", "ab", "abc", null], [comparer("ab"), comparer("cd"), comparer("abc"), comparer(null)]);
        Assert.Equal(["ab", "ab", "b"], [method("ab"), method("ac"), method("b")]);
    }

    [Fact]
    public void KeyBy_finds_a_method_of_the_target_and_a_local_function()
    {
        static bool IsEven(int n) => n % 2 == 0;
        var ofTarget = Memo.Of<int, int>(ByRemainder);
        var local = Memo.Of(([KeyBy(nameof(IsEven))] int n) => n);

        Assert.Equal([1, 1, 2], [ofTarget(1), ofTarget(11), ofTarget(2)]);
        Assert.Equal([1, 1, 2], [local(1), local(3), local(2)]);
    }

    [Fact]
    public void KeyBy_takes_a_comparer_that_has_only_a_shared_instance()
    {
        var f = Memo.Of(([KeyBy(typeof(ReferenceEqualityComparer))] int[] items) => new object());
        int[] array = [1];

        Assert.Same(f(array), f(array));
        Assert.NotSame(f(array), f([1]));
    }

    [Fact]
    public void A_sequence_that_can_be_read_once_reaches_both_the_key_function_and_the_body()
    {
        static int Total(IEnumerable<int> items) => items.Sum();
        static IEnumerable<int> Drain(Queue<int> queue)
        {
            while (queue.TryDequeue(out int item))
            {
                yield return item;
            }
        }

        Func<IEnumerable<int>, int> keyedBy = ([KeyBy(nameof(Total))] items) => items.Sum();
        var ignoring = Memo.Of((int id, [NotInKey] IEnumerable<int> items) => id, key: (id, _) => id);
        var untouched = new Queue<int>([1]);

        Assert.Equal(3, Memo.Of<IEnumerable<int>, int, int>(Total, key: Total)(Drain(new([1, 2]))));
        Assert.Equal(3, Memo.Of(keyedBy)(Drain(new([1, 2]))));
        Assert.Equal(3, new DynamicFunction(keyedBy).Invoke([Drain(new([1, 2]))]));
        Assert.Equal((7, 1), (ignoring(7, Drain(untouched)), untouched.Count));
    }

    [Fact]
    public void An_exception_from_a_KeyBy_method_arrives_unwrapped()
    {
        var f = Memo.Of(([KeyBy(nameof(Initial))] string text) => text);

        Assert.Throws<IndexOutOfRangeException>(() => f(""));
    }

    [Fact]
    public void An_attribute_that_cannot_apply_is_refused_when_the_function_is_made()
    {
        AssertRefused("Missing(int)", () => Memo.Of(([KeyBy("Missing")] int n) => n));
        AssertRefused("Initial(int)", () => Memo.Of(([KeyBy(nameof(Initial))] int n) => n));
        AssertRefused("Make it static", () => Memo.Of(static ([KeyBy(nameof(Remainder))] int n) => n));
        AssertRefused("values of type int", () => Memo.Of(([KeyBy(StringComparison.Ordinal)] int n) => n));
        AssertRefused("IEqualityComparer<int>", () => Memo.Of(([KeyBy(typeof(SameLength))] int n) => n));
        AssertRefused("not in the key", () => Memo.Of(([NotInKey, KeyBy(StringComparison.Ordinal)] string n) => n));
        AssertRefused("chooses the whole key", () => Memo.Of(([KeyBy(StringComparison.Ordinal)] string n) => n, key: n => n));

        static void AssertRefused(string reason, Func<object> make)
        {
            string message = Assert.Throws<ArgumentException>(make).Message;
            Assert.All([nameof(ParameterAttributeTests), "'n'", reason], part => Assert.Contains(part, message));
        }
    }

    private static string Traced(int id, [NotInKey] string trace) => trace;

    private static char Initial(string text) => text[0];

    private int Remainder(int n) => n % _modulus;

    private int ByRemainder([KeyBy(nameof(Remainder))] int n) => n;
}

internal sealed class SameLength : IEqualityComparer<string>
{
    public bool Equals(string x, string y) => x?.Length == y?.Length;

    public int GetHashCode(string obj) => obj.Length;
}

internal static class TextExtensions
{
    internal static string Join(this string first, [NotInKey] string second, int third) => first + second + third;
}
