using Rote;
using Tour;

Show("One attribute, and recursion is linear");
Console.WriteLine($"Fib(90) = {Maths.Fib(90):N0}");
Console.WriteLine(Maths.FibCache.Stats);

Show("Every spelling of a call is one entry");
Shop.Shipping("NO", 1);
Shop.Shipping("NO");
Shop.Shipping(kilos: 1, country: "NO");
Console.WriteLine(Shop.ShippingCache.Stats);

Show("Collections are keys, by their contents");
List<int> numbers = [3, 1, 4];
Console.WriteLine($"{Maths.Total(numbers)}, and {Maths.Total([3, 1, 4])} for an equal list");
numbers.Add(10);
Console.WriteLine($"{Maths.Total(numbers)} once the list has changed");
Console.WriteLine(Maths.TotalCache.Stats);

Show("[NotInKey] leaves an argument out");
Console.WriteLine(Shop.Describe("tea", requestId: 1));
Console.WriteLine(Shop.Describe("tea", requestId: 2));

Show("A handle reads, replaces and removes entries");
Shop.ShippingCache.For("SE").Set(0m);
foreach ((string call, object? result) in Shop.ShippingCache.Entries)
{
    Console.WriteLine($"{call} = {result}");
}

Shop.ShippingCache.For("SE").Remove();
Console.WriteLine($"After Remove, Shipping(\"SE\") = {Shop.Shipping("SE")}");

Show("A hundred concurrent calls run the body once");
await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => Shop.PriceAsync("tea")));
Console.WriteLine(Shop.PriceAsyncCache.Stats);

Show("A tag drops the entries that carry it");
Memo.Invalidate("product:tea");
await Shop.PriceAsync("tea");

Show("Results expire");
Console.WriteLine($"Now:        {Shop.Quote()} and {Shop.Quote()}");
await Task.Delay(300);
Console.WriteLine($"300 ms on:  {Shop.Quote()}");

Show("Memo.Of memoizes a lambda");
var shout = Memo.Of((string word) => word.ToUpperInvariant(), new MemoOptions { Name = "Shout" });
Console.WriteLine($"{shout("rote")} {shout("rote")}: {Memo.CacheOf(shout).Stats}");

Show("Memo.Recursive is dynamic programming over local data");
Console.WriteLine($"Edits from \"memorization\" to \"memoisation\": {Puzzles.EditDistance("memorization", "memoisation")}");
Console.WriteLine($"Best value in a knapsack of 10 kg: {Puzzles.Knapsack([(5, 10), (4, 40), (6, 30), (3, 50)], 10)}");

Show("Memo.Report() ranks the caches by time saved");
Console.WriteLine(Memo.Report());

static void Show(string heading) => Console.WriteLine($"{Environment.NewLine}# {heading}");
