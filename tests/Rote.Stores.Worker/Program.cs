// One node for the tests that need real processes. It takes a store on its command line ("default", or a kind, an address
// and a prefix), prints "ready", and then obeys one command from its input. It prints each body that runs and each result.
using System.Globalization;
using Rote;
using Rote.Stores.Worker;

Memo.Configure(settings =>
{
    settings.OnError = error => Console.WriteLine($"error {error.Message}");
    settings.Store = args switch
    {
        ["sqlite", var path, _] => new SqliteStore(path),
        [_, var address, var prefix] => new RedisStore(address) { KeyPrefix = prefix, Timeout = TimeSpan.FromMinutes(1) },
        _ => null,
    };
});
Console.WriteLine("ready");

switch (Console.ReadLine()?.Split(' '))
{
    case ["squares", var count]:
        for (var n = 0; n < int.Parse(count, CultureInfo.InvariantCulture); n++)
        {
            Console.WriteLine($"result {n} {(n % 2 == 0 ? Work.Square(n) : await Work.SquareAsync(n))}");
        }

        break;
    case ["hang"]:
        Work.Hangs = true;
        Work.Square(0);
        break;
    case ["total", var culture, .. var names]:
        CultureInfo.CurrentCulture = new(culture);
        Console.WriteLine($"result {Work.Total(names.ToDictionary(name => name, name => name.Length / 2.0), [.. names], new DateTime(2020, 3, 4))}");
        break;
    case ["path"]:
        Console.WriteLine($"result {new SqliteStore().Path}");
        break;
}
