using Rote;

namespace Tour;

internal static partial class Maths
{
    [Memoize]
    public static long Fib(int n) => n < 2 ? n : Fib(n - 1) + Fib(n - 2);

    [Memoize]
    public static int Total(List<int> numbers) => numbers.Sum();
}
