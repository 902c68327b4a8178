using System.Diagnostics;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Rote.Tests.Members;

public partial class MethodTests : MemberTest
{
    private interface IPricer
    {
        int Price(int item);
    }

    private interface IConverter<T>
    {
        T Convert(int value);
    }

    [Fact]
    public void Recursion_goes_through_the_cache()
    {
        Assert.Equal(2880067194370816120, Fib(90));
        Assert.Equal(91, Runs);
        Assert.Equal(88, FibCache.Stats.Hits);
        Assert.Equal("Rote.Tests.Members.MethodTests.Fib", FibCache.Name);
        Assert.Contains(new("Fib(n: 10)", 55L), FibCache.Entries);
    }

    [Fact]
    public void Every_way_of_calling_shares_the_entry()
    {
        var shop = new Shop();
        Func<int, int> viaDelegate = shop.Price;
        Expression<Func<int>> viaExpression = () => shop.Price(2);

        AssertOneEntry(
            20,
            () => shop.Price(2),
            () => viaDelegate(2),
            () => ((IPricer)shop).Price(2),
            () => (int)((dynamic)shop).Price(2),
            () => (int)typeof(Shop).GetMethod("Price")!.Invoke(shop, [2])!,
            viaExpression.Compile());
    }

    [Fact]
    public void An_override_and_its_base_each_have_a_cache()
    {
        var sale = new Sale();

        Assert.Equal(19, ((Shop)sale).Price(2));
        sale.PriceCache.Clear();
        Assert.Equal(19, sale.Price(2));

        Assert.Equal(2, sale.PriceCache.Stats.Misses);
        Assert.Equal((1, 1), (((Shop)sale).PriceCache.Stats.Misses, ((Shop)sale).PriceCache.Stats.Hits));
    }

    [Fact]
    public void An_override_without_the_attribute_is_not_memoized()
    {
        Shop shop = new Uncached();

        Assert.Equal(shop.Price(2), shop.Price(2));
        Assert.Equal(2, Runs);
    }

    [Fact]
    public void Explicit_implementations_of_one_name_are_separate()
    {
        var all = new Converters();

        AssertSeparateEntries<object>(
            ("1", () => ((IConverter<string>)all).Convert(1)),
            (1L, () => ((IConverter<long>)all).Convert(1)),
            (-1, () => all.Convert(1)),
            (5, () => ((IPricer)all).Price(1)));
        Assert.True(all.PriceCache.For(1).Exists);
        Assert.Equal(["1", 1L, -1], new MemoCache[] { all.IConverterConvertCache, all.IConverterConvert2Cache, all.ConvertCache }.Select(cache => cache.Entries.Single().Value));
    }

    [Fact]
    public void An_extension_method_keys_on_its_receiver()
    {
        AssertSeparateEntries(("A!", () => "a".Shout()), ("B!", () => "b".Shout()));
        Assert.Same(TextExtensions.ShoutCache, Memo.CacheOf(new Func<string>("a".Shout)));
    }

    [Fact]
    public void Type_arguments_are_part_of_the_key()
    {
        AssertSeparateEntries<object>((0, () => Make<int>()), (0L, () => Make<long>()), ("Int32", () => NameOf<int>(1)), ("Object", () => NameOf<object>(1)));
        Assert.True(MakeCache.For<long>().Exists);
        Assert.False(MakeCache.For<byte>().Exists);
        Assert.Contains("Make<int>()", MakeCache.Entries.Select(entry => entry.Key));
    }

    [Fact]
    public void Constraints_reach_the_body() =>
        AssertSeparateEntries<object>((3, () => Largest(1, 3)), ("b", () => Largest("a", "b")), (4, () => SizeOf<float>()), ("Monday", () => Describe(DayOfWeek.Monday)));

    [Fact]
    public async Task Tasks_and_value_tasks_remember_their_value()
    {
        for (int round = 0; round < 2; round++)
        {
            Assert.Equal(2, await DoubleAsync(1, new CancellationTokenSource().Token));
            Assert.Equal("x", await EchoAsync("x"));
            Assert.Equal(7, await WrapAsync(7));
            Assert.Equal("ab", await CopyAsync("ab"));
        }

        Assert.Equal(4, Runs);
        Assert.True(DoubleAsyncCache.For(1).TryGet(out int stored) && stored == 2);
    }

    [Fact]
    public void An_iterator_runs_once_and_every_caller_sees_all_of_it()
    {
        Assert.Equal([0, 1, 2], Count(3));
        Assert.Equal([0, 1, 2], Count(3));
        Assert.Equal(3, Runs);
    }

    [Fact]
    public void A_partial_method_may_have_the_attribute_on_either_half() => AssertSeparateEntries((1, () => Declared(1)), (1, () => Implemented(1)));

    [Fact]
    public void A_static_initializer_may_call_a_memoized_method_of_its_type() => Assert.Equal(9, Early.Nine);

    [Fact]
    public void The_member_keeps_its_name_signature_and_attributes()
    {
        MethodInfo method = typeof(MethodTests).GetMethod(nameof(DoubleAsync), BindingFlags.NonPublic | BindingFlags.Static)!;

        Assert.Equal(["n", "token"], method.GetParameters().Select(parameter => parameter.Name));
        Assert.Equal(5, method.GetCustomAttribute<MemoizeAttribute>()!.MaxSize);
    }

    [Fact]
    public async Task Stack_traces_have_the_line_that_threw()
    {
        LineException[] thrown = [Assert.Throws<LineException>(() => Fail(1)), await Assert.ThrowsAsync<LineException>(() => FailAsync(1))];

        Assert.All(thrown, exception =>
        {
            Assert.Equal(exception.Line, new StackTrace(exception, true).GetFrame(0)!.GetFileLineNumber());
            Assert.StartsWith($"   at {typeof(MethodTests).FullName}.{exception.Message}", exception.StackTrace);
            Assert.DoesNotContain("Stub", exception.StackTrace);
        });
    }

    [Fact]
    public void CacheOf_finds_the_handle_of_a_method()
    {
        var sale = new Sale();

        Assert.Same(FibCache, Memo.CacheOf(Fib));
        Assert.Same(MakeCache, Memo.CacheOf(Make<int>));
        Assert.Same(sale.PriceCache, Memo.CacheOf(((IPricer)sale).Price));
        Assert.Throws<ArgumentException>(() => Memo.CacheOf(new Uncached().Price));
    }

    [Memoize]
    private static long Fib(int n) => Ran(n < 2 ? n : Fib(n - 1) + Fib(n - 2));

    [Memoize]
    private static T Make<T>() where T : new() => Ran(new T());

    [Memoize]
    private static string NameOf<T>(T value) => Ran(typeof(T).Name);

    [Memoize]
    private static T Largest<T>(T a, T b) where T : notnull, IComparable<T> => Ran(a.CompareTo(b) > 0 ? a : b);

    [Memoize]
    private static int SizeOf<T>() where T : unmanaged => Ran(Unsafe.SizeOf<T>());

    [Memoize]
    private static string? Describe<T>(T value) where T : struct, Enum => Ran(Enum.GetName(value));

    [Memoize(MaxSize = 5)]
    private static async Task<int> DoubleAsync(int n, CancellationToken token = default)
    {
        await Task.Yield();
        return Ran(n * 2);
    }

    [Memoize]
    private static async ValueTask<T> EchoAsync<T>(T value)
    {
        await Task.Yield();
        return Ran(value);
    }

    [Memoize]
    private static Task<T> WrapAsync<T>(T value) => Task.FromResult(Ran(value));

    [Memoize]
    private static ValueTask<string> CopyAsync(ReadOnlySpan<char> text) => new(Ran(text.ToString()));

    [Memoize]
    private static IEnumerable<int> Count(int n)
    {
        for (int i = 0; i < n; i++)
        {
            yield return Ran(i);
        }
    }

    [Memoize]
    private static int Fail(int n) => throw new LineException();

    [Memoize]
    private static async Task<int> FailAsync(int n)
    {
        await Task.Yield();
        throw new LineException();
    }

    [Memoize]
    private static partial int Declared(int n);

    private static partial int Declared(int n) => Ran(n);

    private static partial int Implemented(int n);

    [Memoize]
    private static partial int Implemented(int n) => Ran(n);

    private partial class Shop : IPricer
    {
        [Memoize]
        public virtual int Price(int item) => Ran(item * 10);
    }

    private sealed partial class Sale : Shop
    {
        [Memoize]
        public override int Price(int item) => base.Price(item) - 1;
    }

    private sealed class Uncached : Shop
    {
        public override int Price(int item) => Ran(item);
    }

    private sealed partial class Converters : IConverter<string>, IConverter<long>, IPricer
    {
        [Memoize]
        public int Convert(int value) => Ran(-value);

        [Memoize]
        string IConverter<string>.Convert(int value) => Ran($"{value}");

        [Memoize]
        long IConverter<long>.Convert(int value) => Ran(value);

        [Memoize]
        int IPricer.Price(int item) => Ran(item * 5);
    }

    private static partial class Early
    {
        internal static readonly int Nine = Square(3);

        [Memoize]
        private static int Square(int n) => n * n;
    }

    private sealed class LineException([CallerMemberName] string member = "", [CallerLineNumber] int line = 0) : Exception(member)
    {
        internal int Line => line;
    }
}

internal static partial class TextExtensions
{
    [Memoize]
    internal static string Shout(this string text) => MemberTest.Ran(text.ToUpperInvariant() + "!");
}
