using Batch;
using Rote;

const int MostMillions = 2000;

if (args is ["--forget"])
{
    Primes.CountInMillionCache.Clear();
    Console.WriteLine("The stored results are gone.");
    return 0;
}

int millions = 30;
if (args.Length > 1 || (args is [var typed] && !int.TryParse(typed, out millions)) || millions is < 1 or > MostMillions)
{
    Console.Error.WriteLine($"Pass how many millions to search, from 1 to {MostMillions}, or --forget to start afresh.");
    return 2;
}

// Without this, a file that cannot be used would only show as work done twice.
Memo.Configure(settings => settings.OnError = error => Console.Error.WriteLine(error.Message));

Console.WriteLine("Counting primes the slow way. Press Ctrl+C at any time, then run this again.");
long total = 0;
for (int million = 0; million < millions; million++)
{
    long missesBefore = Primes.CountInMillionCache.Stats.Misses;
    int count = Primes.CountInMillion(million);
    bool wasComputed = Primes.CountInMillionCache.Stats.Misses > missesBefore;
    total += count;
    Console.WriteLine($"[{million + 1}/{millions}] {count} primes, {(wasComputed ? "computed" : "remembered")}");
}

Console.WriteLine($"There are {total} primes below {millions} million.");
return 0;
