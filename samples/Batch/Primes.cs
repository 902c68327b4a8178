using Rote;

namespace Batch;

internal static partial class Primes
{
    // With Rote.Sqlite referenced, each result is in a file in the user's cache folder by the time its call returns.
    // Edit this method or IsPrime, and the next run computes afresh.
    [Memoize(Persist = true)]
    public static int CountInMillion(int million) => Enumerable.Range(million * 1_000_000, 1_000_000).Count(IsPrime);

    private static bool IsPrime(int number)
    {
        for (int divisor = 2; divisor * divisor <= number; divisor++)
        {
            if (number % divisor == 0)
            {
                return false;
            }
        }

        return number > 1;
    }
}
