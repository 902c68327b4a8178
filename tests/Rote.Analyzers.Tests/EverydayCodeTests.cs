namespace Rote.Analyzers.Tests;

/// <summary>Correct code, written as people write it, draws no warning.</summary>
public class EverydayCodeTests
{
    [Fact]
    public Task Ordinary_keys_draw_nothing() => Editor.AssertClean("""
        using System.Collections.Frozen;
        using System.Collections.ObjectModel;
        using System.Globalization;
        using System.Numerics;
        using System.Reflection;

        static partial class Functions
        {
            [Memoize] static int Values(string a, decimal? b, DayOfWeek c, Uri d, BigInteger e, Version f, Range g, System.Text.StringBuilder h) => 0;
            [Memoize] static int Framework(Type a, MethodInfo b, CultureInfo c, TimeZoneInfo d, System.Text.Encoding e, System.Net.IPAddress f, Enum g, Array h) => 0;
            [Memoize] static int Collections(int[][] a, List<string> b, FrozenSet<int> c, ReadOnlyCollection<Point> d, ImmutableStack<int> e, ReadOnlySpan<char> f) => 0;
            [Memoize] static int Shapes(Point a, Tree b, (int, string) c, Money d, Sku e, List<Money> f, Tagged g) => 0;
            [Memoize] static int Open<T>(T a, object b, IComparable c, Func<User, int> d, IEnumerable<T> e, dynamic f) => 0;
            [Memoize] static int Unique(Account a, Color b) => 0;
            [Memoize] static int Steered([NotInKey] User a, [KeyBy(nameof(IdOf))] User b, [KeyBy(typeof(ReferenceEqualityComparer))] User c, CancellationToken ct) => 0;
            [Memoize(Key = "{user.Id}:{page}")] static int Page(User user, int page, Stream log) => 0;
            [Memoize(KeyFrom = nameof(IdOf))] static int Name(User user) => 0;
            static int IdOf(User user) => user.Id;

            static readonly object[] WithoutTheAttribute =
            [
                Memo.Of((User user) => 0, key: user => user.Id),
                Memo.Of((User user) => 0, key: user => new { user.Id }),
                Memo.Of((int id, [NotInKey] Stream log) => 0, new() { ExpireAfter = TimeSpan.FromMinutes(1), RefreshAfter = null }),
                Memo.Recursive<int, long>((self, n) => n),
                new MemoCache<(string, int), User>(),
            ];
        }

        class User { public int Id { get; set; } }
        record struct Point(int X, int Y);
        record Tree(Tree Left, ImmutableArray<Tree> Rest);
        record Tagged(User User) { public virtual bool Equals(Tagged other) => User.Id == other.User.Id; public override int GetHashCode() => User.Id; }
        class Money { User _owner; public override bool Equals(object other) => true; public override int GetHashCode() => 0; }
        class Sku : IEquatable<Sku> { bool IEquatable<Sku>.Equals(Sku other) => true; }
        partial class Account { [Memoize] public Account(string id) { } }
        sealed class Color { Color() { } public static Color Red { get; } = new(); }
        """);

    [Fact]
    public Task Ordinary_results_draw_nothing() => Editor.AssertClean("""
        using System.Collections.Frozen;
        using System.Collections.ObjectModel;

        partial class Results
        {
            [Memoize] string Text => "";
            [Memoize] IEnumerable<int> Lazy() { yield return 1; }
            [Memoize] Task<IReadOnlyList<Order>> Orders() => null;
            [Memoize] (ImmutableArray<int>, ImmutableList<int>, IImmutableDictionary<int, int>, ImmutableHashSet<int>) Immutable() => default;
            [Memoize] (FrozenDictionary<int, int>, ReadOnlyCollection<int>, ReadOnlyDictionary<int, int>, ILookup<int, int>, ReadOnlyMemory<byte>) Views() => default;
            [Memoize] T Any<T>() => default;
            [Memoize] Func<List<int>> Factory() => null;
            [Memoize(CopyResult = true)] List<int> Copied() => [];
            [Memoize(CopyResult = false)] byte[] NotCopied() => [];
            [Memoize(ExpireAfter = "1m")] int Expiring([NotInKey] Stream data) => 0;
            [Memoize(RefreshAfter = "1m")] int Refreshing(int id, [NotInKey] Func<Stream> open, CancellationToken ct) => 0;
        }

        class Order { public List<string> Lines { get; } = []; }
        partial class Path : List<int> { [Memoize] public Path(int length) { } }
        """);

    [Fact]
    public Task Services_and_controllers_with_shared_caches_draw_nothing() => Editor.AssertClean("""
        using System.Net.Http;
        using Microsoft.Extensions.Configuration;
        using Microsoft.Extensions.Options;

        [ApiController]
        partial class ProductsController(IProducts products, Database db, ILogger<ProductsController> log, IOptions<ShopOptions> options, TimeProvider clock) : ControllerBase
        {
            [HttpGet, Memoize(Shared = true, ExpireAfter = "5m")]
            public async Task<IActionResult> Get(int id, CancellationToken ct)
            {
                log.LogInformation("{User} loads {Id} at {Time}", User.Identity.Name, id, clock.GetUtcNow());
                return await products.Find(id, ct) is { } name ? Ok(name + options.Value.Currency + db.Names.Count()) : NotFound();
            }

            [Memoize] string CallerName => User.Identity.Name;
            [Memoize(Shared = false)] int WithinOneRequest(int n) => n;
            [Memoize] static int Everywhere(int n) => n;
        }

        partial class Pricing
        {
            const int Scale = 100;
            static int s_discount;
            readonly HttpClient _http;
            readonly IEnumerable<IProducts> _sources;
            readonly ShopOptions _options;
            readonly string _connection;
            readonly decimal _tax;
            readonly TimeSpan _patience = TimeSpan.FromSeconds(5);
            readonly Dictionary<string, int> _digits = new() { ["EUR"] = 2 };
            readonly List<string> _calls = [];
            readonly Lock _gate = new();
            readonly Func<int, int> _round;
            IUserRepository _users;
            int _count, _started;
            DateTime _lastCall;

            Pricing(HttpClient http, IEnumerable<IProducts> sources, IOptions<ShopOptions> options, IConfiguration configuration, IUserRepository users, Func<int, int> round)
            {
                (_http, _sources, _users, _round) = (http, sources, users, round);
                _options = options.Value;
                _tax = _options.Tax;
                _connection = configuration.GetConnectionString("shop") ?? throw new InvalidOperationException();
            }

            public IProducts Injected { get; set; }

            string Symbol { get; } = "$";

            string Currency => _options.Currency;

            [Memoize(Shared = true)]
            async Task<string> Price(int id)
            {
                Interlocked.Increment(ref _started);
                lock (_gate)
                {
                    _count++;
                    _count += 1;
                    _calls.Add("price");
                    _lastCall = DateTime.UtcNow;
                }

                string raw = await _http.GetStringAsync(_connection).WaitAsync(_patience) + await Injected.Find(id, default) + _users.NameOf(id);
                return Format(raw) + _sources.Count() + _round(Scale - s_discount) + PriceCache.Stats;
            }

            string Format(string raw) => Symbol + raw + _tax + _digits[Currency];
        }

        partial class Invoice(List<decimal> lines) { [Memoize] decimal Total => lines.Sum(); }

        interface IProducts { Task<string> Find(int id, CancellationToken ct); }
        interface IUserRepository { string NameOf(int id); }
        class Database { public IQueryable<string> Names { get; set; } public void Save() { } }
        class ShopOptions { public string Currency { get; set; } public decimal Tax { get; set; } }
        """);
}
