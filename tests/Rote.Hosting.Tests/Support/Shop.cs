namespace Rote.Hosting.Tests;

/// <summary>Memoized functions whose every run gives a new result.</summary>
internal static partial class Shop
{
    [Memoize(Name = "Prices", MaxSize = 100, ExpireAfter = "1h")]
    public static Guid Price(int id) => Guid.NewGuid();

    [Memoize]
    public static Guid Stock(int id) => Guid.NewGuid();

    [Memoize(Name = "Größe: cafés")]
    public static Guid Size(int id) => Guid.NewGuid();

    [Memoize(Name = "twin.name")]
    public static Guid Dotted() => Guid.NewGuid();

    [Memoize(Name = "twin_name")]
    public static Guid Underscored() => Guid.NewGuid();

    [Memoize(Name = "Stored", Persist = true)]
    public static Guid Stored(int id) => Guid.NewGuid();

    [Memoize(Name = "Flaky", ExpireAfter = "1h", StaleOnError = "1h")]
    public static Guid Flaky(string customer, [NotInKey] bool fails) => fails ? throw new KeyNotFoundException($"No customer {customer}") : Guid.NewGuid();

    [Memoize(Name = "Numbers", CopyResult = false)]
    public static int[] Numbers() => [1, 2];
}
