using System.Collections.Immutable;
using System.Linq.Expressions;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using Rote.Tests.Functions;
using Named = System.Collections.Generic.Dictionary<string, object?>;

namespace Rote.Tests.Binding;

public class SignatureTests
{
    private delegate int Scale(int value, int factor = 3);

    private delegate bool Parse(string text, out int value);

    public static TheoryData<object[], Named, string, string> BadCalls => new()
    {
        { [], null, "width", "is missing" },
        { [1], new() { ["width"] = 1 }, "width", "is given twice" },
        { [1], new() { ["hieght"] = 1 }, "hieght", "Did you mean 'height'?" },
        { [1], new() { ["Height"] = 1 }, "Height", "Did you mean 'height'?" },
        { [1], new() { ["z"] = 1 }, "z", "The parameters are width, height" },
        { [1, 2, 3], null, "positional", "at most 2 by position (width, height), and the call has 3" },
        { ["1"], null, "width", "takes int, and string does not convert" },
        { [1L], null, "width", "takes int, and long does not convert" },
        { [null], null, "width", "takes int, and null does not convert" },
        { [DayOfWeek.Monday], null, "width", "takes int, and DayOfWeek does not convert" },
        { [1], new() { ["height"] = 1.0 }, "height", "takes long, and double does not convert" },
    };

    [Theory]
    [MemberData(nameof(BadCalls), DisableDiscoveryEnumeration = true)]
    public void A_bad_call_is_refused_with_the_function_and_the_parameter(object[] positional, Named named, string parameter, string reason)
    {
        string message = Assert.Throws<ArgumentException>(parameter, () => Signature.Of(Area).Bind(positional, named)).Message;

        Assert.StartsWith("Rote.Tests.Binding.SignatureTests.Area: ", message);
        Assert.Contains(reason, message);
    }

    [Fact]
    public void A_default_has_the_type_of_its_parameter_and_equals_the_same_value_passed()
    {
        Signature signature = Signature.Of(Defaults);
        object[] expected = [0, 7L, DayOfWeek.Friday, DayOfWeek.Monday, 1.50m, Guid.Empty, default(DateTime), null, null, (nint)4, 5L];

        Assert.Equal(expected, signature.Bind([]).Arguments);
        Assert.Equal(signature.Bind(expected), signature.Bind([]));
    }

    [Fact]
    public void Numbers_convert_exactly_where_the_language_converts_them()
    {
        object[] numbers = [(sbyte)65, (byte)65, (short)65, (ushort)65, 'A', 65, 65u, 65L, 65ul, 65f, 65d, 65m];
        foreach (object number in numbers)
        {
            AssertAgrees<sbyte>(number);
            AssertAgrees<byte>(number);
            AssertAgrees<short>(number);
            AssertAgrees<ushort>(number);
            AssertAgrees<char>(number);
            AssertAgrees<int>(number);
            AssertAgrees<uint>(number);
            AssertAgrees<long>(number);
            AssertAgrees<ulong>(number);
            AssertAgrees<float>(number);
            AssertAgrees<double>(number);
            AssertAgrees<decimal>(number);
        }

        // The language's own run-time binder is the reference.
        static void AssertAgrees<T>(dynamic number)
            where T : struct
        {
            T? expected = null;
            bool converts = Record.Exception(() => { T value = number; expected = value; }) is null;
            Assert.All([Signature.Of((T x) => x), Signature.Of((T? x) => x)], signature =>
            {
                object bound = null;
                Assert.Equal(converts, Record.Exception(() => bound = signature.Bind([(object)number])["x"]) is not ArgumentException);
                Assert.Equal(expected, bound);
            });
        }
    }

    [Fact]
    public void Native_integers_convert_both_ways()
    {
        Signature signature = Signature.Of((nint a, nuint b, long c, double d) => 0);

        Assert.Equal([(nint)(-1), (nuint)2, 3L, 4d], signature.Bind([-1, 2u, (nint)3, (nuint)4]).Arguments);
    }

    [Fact]
    public void Params_takes_loose_values_or_the_whole_collection()
    {
        Signature signature = Signature.Of((string first, params long[] rest) => 0);
        BoundCall call = signature.Bind(["a", 1, 2L]);

        Assert.Equal([1L, 2L], Assert.IsType<long[]>(call["rest"]));
        Assert.Equal(call, signature.Bind(["a", new long[] { 1, 2 }]));
        Assert.Equal(call, signature.Bind([], new Named { ["rest"] = new long[] { 1, 2 }, ["first"] = "a" }));
        Assert.Equal(signature.Bind(["a", 1]), signature.Bind(["a"], new Named { ["rest"] = 1 }));
        Assert.Empty(Assert.IsType<long[]>(signature.Bind(["a"])["rest"]));
        Assert.Null(signature.Bind(["a", null])["rest"]);
        Assert.Throws<ArgumentException>("rest", () => signature.Bind(["a", 1, "2"]));
        Assert.Throws<ArgumentException>("rest", () => signature.Bind(["a", 1], new Named { ["rest"] = 2 }));
    }

    [Fact]
    public void Params_gathers_into_other_collections()
    {
        AssertGathers<int[]>((params IEnumerable<int> items) => 0);
        AssertGathers<List<int>>((params IList<int> items) => 0);
        AssertGathers<HashSet<int>>((params HashSet<int> items) => 0);
        AssertGathers<ImmutableArray<int>>((params ImmutableArray<int> items) => 0);

        static void AssertGathers<T>(Delegate function)
            where T : IEnumerable<int> => Assert.Equal([1, 2], Assert.IsType<T>(Signature.Of(function).Bind([1, 2])["items"]).ToArray());
    }

    [Fact]
    public void Extra_names_are_collected_in_one_order_whatever_the_call_used()
    {
        Signature signature = Signature.Of(Tool);
        BoundCall call = signature.Bind([1], new Named { ["b"] = null, ["extra"] = 3, ["a"] = "x" });

        Assert.Equal([new("a", "x"), new("b", null), new("extra", 3)], ((IReadOnlyDictionary<string, object>)call["extra"]).ToArray());
        Assert.Equal(call, signature.Bind([], new SortedList<string, object> { ["a"] = "x", ["b"] = null, ["extra"] = 3, ["id"] = 1 }));
        Assert.NotEqual(call, signature.Bind([1], new Named { ["b"] = null, ["extra"] = 3L, ["a"] = "x" }));
    }

    [Fact]
    public void Calls_are_equal_by_the_key_rules_and_the_attributes()
    {
        Signature signature = Signature.Of(
            (object value, [NotInKey] int trace, [KeyBy(StringComparison.OrdinalIgnoreCase)] string code, [KeyBy(typeof(SameLength))] string pad, CancellationToken token) => 0);
        BoundCall call = signature.Bind([new List<int> { 1 }, 1, "a", "xx"]);
        BoundCall same = signature.Bind([new List<int> { 1 }, 2, "A", "yy", new CancellationToken(true)]);

        Assert.True(call == same && call.Equals((object)same) && call.GetHashCode() == same.GetHashCode());
        Assert.True(call != signature.Bind([new List<long> { 1 }, 1, "a", "xx"]));
        Assert.True(call != signature.Bind([new List<int> { 1 }, 1, "b", "xx"]));
        Assert.True(call != signature.Bind([new List<int> { 1 }, 1, "a", "xxx"]));
    }

    [Fact]
    public void A_call_is_judged_by_what_its_arguments_held_when_it_was_bound()
    {
        Signature signature = Signature.Of((IEnumerable<int> items) => 0);
        List<int> list = [1];
        BoundCall ofList = signature.Bind([list]), ofLazy = signature.Bind([list.Where(n => n > 0)]);

        list.Add(2);

        Assert.Equal(signature.Bind([new List<int> { 1 }]), ofList);
        Assert.Equal([1], (IEnumerable<int>)ofLazy["items"]);
    }

    [Fact]
    public void Calls_of_different_functions_differ()
    {
        static Signature Adding(int n) => Signature.Of((int x) => x + n);
        Func<int, long, long> area = Area;

        Assert.NotEqual(Adding(1).Bind([1]), Adding(2).Bind([1]));
        Assert.NotEqual(Signature.Of((int x) => x).Bind([1]), Signature.Of((int x) => -x).Bind([1]));
        Assert.Equal(Signature.Of(area).Bind([1]), Signature.Of(area.Method).Bind([1]));
    }

    [Fact]
    public void A_function_is_inspected_once()
    {
        Func<int, long, long> area = Area;

        Assert.Same(Signature.Of(area), Signature.Of(area));
        Assert.Same(Signature.Of(area.Method), Signature.Of(area.Method));
    }

    [Fact]
    public void A_call_prints_and_gives_its_values_by_name()
    {
        BoundCall call = Signature.Of(Area).Bind([], new Named { ["height"] = 5, ["width"] = 1 });

        Assert.Equal("Area(width: 1, height: 5)", call.ToString());
        Assert.Equal(5L, call["height"]);
        Assert.Contains("Did you mean 'width'?", Assert.Throws<ArgumentException>(() => call["widht"]).Message);
    }

    [Fact]
    public void A_signature_prints_as_it_is_written()
    {
        Assert.Equal("long Area(int width, long height = 2)", Signature.Of(Area).ToString());
        Assert.Equal("void Tool(int id, [ExtraNamed] IReadOnlyDictionary<string, object> extra, params string[] rest)", Signature.Of(Tool).ToString());
        Assert.Equal("string[] Empty<string>()", Signature.Of(Array.Empty<string>).ToString());
        Assert.Equal("Version(int major, int minor)", Signature.Of(typeof(Version).GetConstructor([typeof(int), typeof(int)])).ToString());
        Assert.Equal(
            "int lambda(in int a, string b = \"x\", DayOfWeek c = DayOfWeek.Friday, Guid d = default, int? e = null, decimal f = 1.5m, float g = 0.5f, bool h = true)",
            Signature.Of((in int a, string b = "x", DayOfWeek c = DayOfWeek.Friday, Guid d = default, int? e = null, decimal f = 1.5m, float g = 0.5f, bool h = true) => 0).ToString());
    }

    [Fact]
    public void Every_kind_of_delegate_has_the_parameters_that_its_callers_pass()
    {
        var emitted = new DynamicMethod("Echo", typeof(int), [typeof(int)]);
        ILGenerator il = emitted.GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ret);
        static int Narrowed(object value) => 0;

        Assert.Equal("string Substring(int startIndex)", Print(new Func<int, string>("text".Substring)));
        Assert.Equal("string Substring(string this, int startIndex)", Print(typeof(string).GetMethod("Substring", [typeof(int)]).CreateDelegate<Func<string, int, string>>()));
        Assert.Equal("string Join([NotInKey] string second, int third)", Print(new Func<string, int, string>("x".Join)));
        Assert.Equal("int lambda(int arg1, int arg2)", Print(((Expression<Func<int, int, int>>)((x, y) => x + y)).Compile()));
        Assert.Equal("int lambda(int arg1)", Print(emitted.CreateDelegate<Func<int, int>>()));
        Assert.Equal("int lambda(int value, int factor = 3)", Print(((Expression<Scale>)((x, y) => x * y)).Compile()));
        Assert.Equal("int lambda(int x, int y = 3)", Print(new Scale((x, y) => x * y)));
        Assert.Equal("int Narrowed(string value)", Print(new Func<string, int>(Narrowed)));

        static string Print(Delegate function) => Signature.Of(function).ToString();
    }

    [Fact]
    public void A_function_that_cannot_be_bound_is_refused()
    {
        AssertRefused("'result'", () => Signature.Of(new Parse(int.TryParse)));
        AssertRefused("'text'", () => Signature.Of((ReadOnlySpan<char> text) => 0));
        AssertRefused("needs the type", () => Signature.Of(([ExtraNamed] Dictionary<string, int> extra) => 0));
        AssertRefused("Keep it on one", () => Signature.Of(([ExtraNamed] Named a, [ExtraNamed] Named b) => 0));
        AssertRefused("MakeGenericMethod", () => Signature.Of(typeof(Array).GetMethod(nameof(Array.Empty))));

        static void AssertRefused(string reason, Func<object> inspect) => Assert.Contains(reason, Assert.Throws<ArgumentException>(inspect).Message);
    }

    private static long Area(int width, long height = 2) => width * height;

    private static void Tool(int id, [ExtraNamed] IReadOnlyDictionary<string, object> extra, params string[] rest)
    {
    }

    private static void Defaults(
        [Optional] int a,
        [Optional, DefaultParameterValue(7)] long b,
        DayOfWeek c = DayOfWeek.Friday,
        DayOfWeek? d = DayOfWeek.Monday,
        decimal e = 1.50m,
        Guid f = default,
        DateTime g = default,
        string h = null,
        int? i = null,
        nint j = 4,
        long? k = 5)
    {
    }
}
