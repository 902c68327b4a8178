namespace Rote.Tests.Members;

public partial class LocalFunctionTests : MemberTest
{
    private static readonly Func<int, int> FromInitializer = n =>
    {
        return Triple(n);

        [Memoize]
        static int Triple(int n) => Ran(n * 3);
    };

    [Fact]
    public void Recursion_goes_through_the_cache()
    {
        [Memoize]
        static long Fib(int n) => Ran(n < 2 ? n : Fib(n - 1) + Fib(n - 2));

        Assert.Equal(12586269025, Fib(50));
        Assert.Equal(51, Runs);
        Assert.Contains(Memo.Caches, cache => cache.Name == "Rote.Tests.Members.LocalFunctionTests.Fib" && cache.Stats.Count == 51);
        Assert.Equal(51, Memo.CacheOf(Fib).Stats.Count);
    }

    [Fact]
    public void Functions_of_one_name_keep_their_own_bodies_and_settings()
    {
        Func<int, int, int> ignoresSecond, ignoresFirst, plain, twin;
        {
            int local = 0;
            ignoresSecond = (a, b) => F(a + local, b);

            [Memoize]
            static int F(int a, [NotInKey] int b) => Ran(a);
        }

        {
            ignoresFirst = F;

            [Memoize(Key = "{b}")]
            static int F(int a, int b) => Ran(b);
        }

        {
            plain = F;

            [Memoize]
            static int F(int a, int b) => Ran(a + b);
        }

        {
            twin = F;

            [Memoize]
            static int F(int a, int b) => Ran(a * b);
        }

        AssertOneEntry(1, () => ignoresSecond(1, 2), () => ignoresSecond(1, 3));
        AssertOneEntry(2, () => ignoresFirst(1, 2), () => ignoresFirst(5, 2));
        AssertSeparateEntries((3, () => plain(1, 2)), (4, () => plain(1, 3)), (2, () => twin(1, 2)));
    }

    [Fact]
    public void Functions_in_overloads_initializers_and_accessors_are_separate() =>
        AssertSeparateEntries((2, () => Outer(1)), (3, () => Outer(1L)), (3, () => FromInitializer(1)), (4, () => new Box<int>().Four));

    [Fact]
    public void The_type_arguments_around_a_function_are_in_its_key() => AssertSeparateEntries(
        ("Int32 Byte Char", () => Box<int>.Describe<byte>()),
        ("Int32 Double Char", () => Box<int>.Describe<double>()),
        ("String Byte Char", () => Box<string>.Describe<byte>()));

    [Fact]
    public async Task Async_functions_and_iterators_are_memoized()
    {
        [Memoize]
        static async Task<int> SumAsync(int n)
        {
            await Task.Yield();
            return n == 0 ? 0 : Ran(Upto(n).Last() + await SumAsync(n - 1));
        }

        [Memoize]
        static IEnumerable<int> Upto(int n)
        {
            yield return Ran(n);
        }

        Assert.Equal(6, await SumAsync(3));
        Assert.Equal(10, await SumAsync(4));
        Assert.Equal([2], Upto(2));
        Assert.Equal(8, Runs);
    }

    [Fact]
    public void A_key_function_may_be_a_local_function()
    {
        static int Parity(int n) => n % 2;

        [Memoize(KeyFrom = nameof(Parity))]
        static bool IsOdd(int n) => Ran(n % 2 == 1);

        [Memoize]
        static bool IsEven([KeyBy(nameof(Parity))] int number) => Ran(number % 2 == 0);

        AssertOneEntry(true, () => IsOdd(1), () => IsOdd(3));
        AssertOneEntry(true, () => IsEven(2), () => IsEven(4));
    }

    private static int Outer(int n)
    {
        return Inner(n);

        [Memoize]
        static int Inner(int n) => Ran(n + 1);
    }

    private static int Outer(long n)
    {
        return Inner((int)n);

        [Memoize]
        static int Inner(int n) => Ran(n + 2);
    }

    private sealed partial class Box<T>
    {
        public int Four
        {
            get
            {
                return Square(2);

                [Memoize]
                static int Square(int n) => Ran(n * n);
            }
        }

        public static string Describe<TOuter>()
            where TOuter : struct
        {
            return Names<char>();

            [Memoize]
            static string Names<TInner>() => Ran($"{typeof(T).Name} {typeof(TOuter).Name} {typeof(TInner).Name}");
        }
    }
}
