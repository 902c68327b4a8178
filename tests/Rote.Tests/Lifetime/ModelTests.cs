using Rote.Tests.Support;

namespace Rote.Tests.Lifetime;

// Prices expire, go idle and fall back on stale results; a tracking page is built from two of them.
public sealed class ModelTests : Suite
{
    private const int Lifetime = 20, Idle = 8, Stale = 10, Keys = 5;

    [Theory]
    [MemberData(nameof(Addressable))]
    public async Task Random_histories_agree_with_a_reference_model(Way way, bool isAsync)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var options = new MemoOptions { ExpireAfter = Seconds(Lifetime), ExpireAfterIdle = Seconds(Idle), StaleOnError = Seconds(Stale) };
            using var rig = new Rig(way, isAsync, options);
            var run = new Run(rig, new Random(seed));
            for (int step = 0; step < 300; step++)
            {
                await run.Step($"seed {seed}, step {step}");
            }
        }
    }

    private sealed record Price(string Value, int StoredAt, bool IsTagged)
    {
        public int UsedAt { get; set; } = StoredAt;

        public int ExpiresAt => Math.Min(StoredAt + Lifetime, UsedAt + Idle);
    }

    private sealed record Page(string Value, int ExpiresAt, (int Key, Price Price)[] Uses);

    private sealed class Run(Rig rig, Random random)
    {
        private readonly Dictionary<int, Price> _prices = [];
        private readonly Dictionary<int, Page> _pages = [];
        private readonly Func<int, Task<string>> _page = Memo.Of(
            async (int key) => $"{await rig.Call(key)} {await rig.Call(key + 1)} {Guid.NewGuid()}", options: new MemoOptions { TrackDependencies = true });

        private int _now;
        private int _values;

        public async Task Step(string where)
        {
            int key = random.Next(Keys);
            switch (random.Next(20))
            {
                case < 6:
                    string expected = Expect(key, fails: random.Next(3) == 0)?.Value;
                    Assert.Equal((where, expected), (where, await rig.Call(key).ContinueWith(call => call.Exception is null ? call.Result : null, TaskScheduler.Default)));
                    break;
                case < 11:
                    await CallPage(key, where);
                    break;
                case < 15:
                    _now += key + 1;
                    rig.Advance(key + 1);
                    break;
                case 15 or 16:
                    Memo.Invalidate($"tag:{key % 2}");
                    Drop((other, price) => price.IsTagged && other % 2 == key % 2);
                    break;
                case 17:
                    Assert.Equal((where, _prices.GetValueOrDefault(key)?.ExpiresAt > _now), (where, rig.Subject.For(key).Remove()));
                    Drop((other, _) => other == key);
                    break;
                case 18:
                    Drop((other, _) => other == key);
                    rig.Subject.For(key).Set((_prices[key] = new Price($"set{++_values}", _now, IsTagged: false)).Value);
                    break;
                default:
                    await rig.Subject.Cache.ClearAsync();
                    Drop((_, _) => true);
                    break;
            }

            Assert.Equal(_prices.Values.Where(price => price.ExpiresAt > _now).Select(price => price.Value).Order(), Stored(rig.Subject.Cache));
            Assert.Equal(_pages.Values.Where(page => page.ExpiresAt > _now).Select(page => page.Value).Order(), Stored(Memo.CacheOf(_page)));
        }

        private static IEnumerable<string> Stored(MemoCache cache) => cache.Entries.Select(entry => (string)entry.Value).Order();

        private async Task CallPage(int key, string where)
        {
            if (_pages.GetValueOrDefault(key) is { } page && page.ExpiresAt > _now)
            {
                Assert.Equal((where, page.Value), (where, await _page(key)));
                return;
            }

            Price first = Expect(key, fails: false), second = Expect(key + 1, fails: false);
            string actual = await _page(key);
            Assert.StartsWith($"{first.Value} {second.Value} ", actual);
            _pages[key] = new Page(actual, Math.Min(first.ExpiresAt, second.ExpiresAt), [(key, first), (key + 1, second)]);
        }

        /// <summary>Scripts the body if the model expects it to run, and returns the price that the call should see.</summary>
        private Price Expect(int key, bool fails)
        {
            Price known = _prices.GetValueOrDefault(key);
            if (known?.ExpiresAt > _now)
            {
                known.UsedAt = _now;
                return known;
            }

            if (fails)
            {
                rig.NextRunThrows(new FormatException());
                return known?.ExpiresAt + Stale > _now ? known : null;
            }

            _prices[key] = new Price($"run{++_values}", _now, IsTagged: true);
            rig.NextRun(_prices[key].Value, () => Memo.Current.Tag($"tag:{key % 2}"));
            return _prices[key];
        }

        private void Drop(Func<int, Price, bool> isCovered)
        {
            _prices.Where(price => isCovered(price.Key, price.Value)).ToList().ForEach(price => _prices.Remove(price.Key));
            _pages.Where(page => page.Value.Uses.Any(use => isCovered(use.Key, use.Price))).ToList().ForEach(page => _pages.Remove(page.Key));
        }
    }
}
