using System.Text.Json;
using System.Text.Json.Serialization;
using CsCheck;

namespace Rote.Stores.Tests;

/// <summary>How the engine treats any store.</summary>
public sealed partial class StoreTierTests : IDisposable
{
    private readonly Backend _backend = new("dictionary");
    private readonly Subject _subject = new();

    private Dictionary<string, StoreEntry> Entries => ((DictionaryStore)_backend.Open()).Entries;

    public void Dispose() => _backend.Dispose();

    [Fact]
    public void A_memory_hit_does_no_IO_and_an_evicted_result_comes_back_from_the_store()
    {
        var (store, subject) = (new SpyStore(_backend.Open()), new Subject(new() { MaxSize = 1, ExpireAfterIdle = TimeSpan.FromHours(1) }));
        var node = _backend.Node(store);
        subject.On(node, "evicted");
        subject.On(node);
        store.Calls.Clear();

        Assert.Equal(2, subject.On(node));
        Assert.Empty(store.Calls);
        Assert.Equal(1, subject.On(node, "evicted"));
    }

    [Fact]
    public async Task Async_calls_and_changes_return_while_the_store_is_still_working()
    {
        var store = new SpyStore(_backend.Open());
        var (node, gate) = (_backend.Node(store), new TaskCompletionSource());
        store.Before = _ => gate.Task;

        Task[] pending = node.Run(() => new Task[]
        {
            _subject.OnAsync(node),
            _subject.Cache.For("a").TryGetAsync().AsTask(),
            _subject.Cache.For("b").SetAsync(1).AsTask(),
            _subject.Cache.For("c").RemoveAsync().AsTask(),
            _subject.Cache.ClearAsync().AsTask(),
            Memo.InvalidateAsync("tag").AsTask(),
        });

        Assert.DoesNotContain(pending, task => task.IsCompleted);
        gate.SetResult();
        await Task.WhenAll(pending);
    }

    [Fact]
    public async Task A_removal_reaches_the_store_even_if_its_caller_stops_waiting()
    {
        using var cancel = new CancellationTokenSource();
        var store = new SpyStore(_backend.Open());
        var (node, gate) = (_backend.Node(store), new TaskCompletionSource());
        _subject.On(node);
        store.Before = _ => gate.Task;

        var removal = node.Run(() => _subject.Cache.For("key").RemoveAsync(cancel.Token).AsTask());
        cancel.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => removal);
        gate.SetResult();

        await Eventually.True(() => _subject.On(_backend.Node()) == 2);
    }

    [Fact]
    public async Task A_read_that_an_invalidation_overtakes_is_not_kept_or_given_to_a_later_call()
    {
        _subject.Body = _ => Memo.Current.Tag("tag");
        _subject.On(_backend.Node());
        var gate = new TaskCompletionSource();
        var node = _backend.Node(new SpyStore(_backend.Open()) { AfterRead = () => gate.Task });
        var early = _subject.OnAsync(node);

        node.Do(() => Memo.Invalidate("tag"));
        var late = _subject.OnAsync(node);
        gate.SetResult();

        Assert.Equal((1, 2, 2), (await early, await late, _subject.On(node)));
    }

    [Fact]
    public async Task A_removal_that_overtakes_the_write_wins()
    {
        var gate = new TaskCompletionSource();
        var node = _backend.Node(new SpyStore(_backend.Open()) { Before = operation => operation == "write" ? gate.Task : Task.CompletedTask });
        var call = _subject.OnAsync(node);

        node.Do(() => _subject.Cache.For("key").Remove());
        gate.SetResult();

        Assert.Equal((1, 2), (await call, _subject.On(node)));
    }

    [Fact]
    public void With_caching_turned_off_the_store_is_not_used()
    {
        var (subject, node) = (new Subject(new() { MaxSize = 0 }), _backend.Node());

        Assert.Equal((1, 2), (subject.On(node), subject.On(node)));
        Assert.Empty(Entries);
    }

    [Fact]
    public void Verify_mode_and_OnCall_see_a_store_hit()
    {
        _subject.On(_backend.Node());
        List<MemoCall> calls = [];

        _subject.On(_backend.Node(settings => settings.OnCall = calls.Add));

        Assert.True(Assert.Single(calls).IsHit);
        Assert.Throws<MemoMismatchException>(() => _subject.On(_backend.Node(settings => settings.VerifyRate = 1)));
    }

    [Fact]
    public void A_key_that_no_other_process_could_name_is_refused_before_the_body_runs()
    {
        var cache = new MemoCache<object, int>(new() { Name = "by-object", Version = "1", Persist = true });

        var error = Assert.Throws<NotSupportedException>(() => _backend.Node().Run(() => cache.GetOrAdd(new object(), _ => throw new FormatException())));

        Assert.Contains("by-object sets Persist, but 'key' holds", error.Message);
    }

    [Fact]
    public void A_value_that_does_not_survive_a_round_trip_is_returned_reported_once_and_not_stored()
    {
        Check(new Secretive(5));
        Check<Shape>(new Circle());
        Check<object>(1);
        Check(new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase) { ["a"] = 1 });
        Check(new Stack<int>([1, 2]));
        Check(new int[1, 1]);
        Check("\uD800");

        void Check<T>(T value)
        {
            var (cache, node) = (new MemoCache<int, T>(new() { Name = "lossy", Version = "1", Persist = true }), _backend.Node());

            Assert.Equal((value, value), node.Run(() => (cache.GetOrAdd(1, _ => value), cache.GetOrAdd(2, _ => value))));

            Assert.StartsWith("lossy: A result was not stored.", Assert.Single(node.Errors).Message);
            Assert.True(node.Run(() => cache.Stats) is { StoreErrors: 2, Count: 2 });
            Assert.Empty(Entries);
        }
    }

    [Fact]
    public void A_result_written_under_other_member_names_is_computed_afresh()
    {
        var cache = new MemoCache<int, Shape>(new() { Name = "shape", Version = "1", Persist = true });
        var camelCase = new JsonMemoSerializer(new JsonSerializerOptions { PropertyNamingPolicy = JsonNamingPolicy.CamelCase });
        _backend.Node(settings => settings.Serializer = camelCase).Run(() => cache.GetOrAdd(1, _ => new() { Sides = 3 }));

        Assert.Single(Entries);
        Assert.Equal(4, _backend.Node().Run(() => cache.GetOrAdd(1, _ => new() { Sides = 4 })).Sides);
    }

    [Fact]
    public void A_serializer_context_handles_tuples_and_NaN()
    {
        var serializer = new JsonMemoSerializer(Context.Default);

        Assert.Equal((1, double.NaN), serializer.Deserialize<(int, double)>(serializer.Serialize((1, double.NaN))));
    }

    [Fact]
    public void An_entry_under_another_key_is_a_miss()
    {
        _subject.On(_backend.Node(), "first");
        var first = Entries.Values.Single();
        _subject.On(_backend.Node(), "second");

        Entries[Entries.Keys.Single(key => key != first.Key)] = first;

        Assert.Equal(3, _subject.On(_backend.Node(), "second"));
    }

    [Fact]
    public void Any_damage_to_an_entry_is_a_reported_miss()
    {
        var intact = StoredBytes();
        var cut = Gen.Int[1, intact.Length - 1].Select(length => intact[..length]);
        var flipped = Gen.Select(Gen.Int[0, intact.Length - 1], Gen.Byte[1, 255], (at, bits) => Patched(intact, at, [(byte)(intact[at] ^ bits)]));

        Gen.OneOf(cut, flipped, Gen.Byte.Array[1, 200]).Sample(
            damaged =>
            {
                using var node = NodeReading(damaged);
                Assert.Equal(_subject.Runs + 1, _subject.On(node));
                Assert.Contains("could not be read", Assert.Single(node.Errors).Message);
            },
            seed: "0000000000aa",
            iter: 1000,
            threads: 1);
    }

    [Fact]
    public void Nonsense_under_a_correct_checksum_never_makes_a_call_fail()
    {
        var intact = StoredBytes();
        var key = Entries.Keys.Single();

        Gen.Select(Gen.Int[0, intact.Length - 5], Gen.OneOf(Gen.Byte, Gen.OneOfConst<byte>(0, 0x7F, 0x80, 0xFF)).Array[1, 8]).Sample(
            (at, bytes) =>
            {
                var body = Patched(intact[..^4], at, bytes);
                var checksum = ~key.Select(letter => (byte)letter).Concat(body).Aggregate(uint.MaxValue, System.Numerics.BitOperations.Crc32C);
                using var node = NodeReading([.. body, .. BitConverter.GetBytes(checksum)]);
                _subject.On(node);
                Assert.True(_subject.Stats(node) is { StoreHits: 1, Misses: 0 } or { StoreHits: 0, Misses: 1 });
            },
            seed: "0000000000aa",
            iter: 2000,
            threads: 1);
    }

    private static byte[] Patched(byte[] data, int at, byte[] patch) => [.. data[..at].Concat(patch).Concat(data.Skip(at + patch.Length)).Take(data.Length)];

    private byte[] StoredBytes()
    {
        _subject.Body = _ => Memo.Current.Tag("a tag");
        _subject.On(_backend.Node());
        return Entries.Values.Single().Data.ToArray();
    }

    private Node NodeReading(byte[] data)
    {
        var key = Entries.Keys.Single();
        Entries[key] = new() { Key = key, Data = data, Tags = [], Stamp = 0 };
        return new(_backend.Open());
    }

    private sealed class Secretive(int secret)
    {
        public Secretive()
            : this(0)
        {
        }

        public int Reveal() => secret;
    }

    private class Shape
    {
        public int Sides { get; init; }
    }

    private sealed class Circle : Shape;

    [JsonSerializable(typeof((int, double)))]
    private sealed partial class Context : JsonSerializerContext;
}
