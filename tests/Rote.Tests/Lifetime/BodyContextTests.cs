using Rote.Tests.Support;

namespace Rote.Tests.Lifetime;

public sealed partial class BodyContextTests : Suite
{
    [Theory]
    [MemberData(nameof(All))]
    public async Task A_body_describes_its_result_after_an_await(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        Action[] steps = [() => Memo.Current.Tag("tag"), () => Memo.Current.ExpireAfter(Seconds(5)), () => Memo.Current.DoNotStore(), () => { }];
        for (int key = 0; key < steps.Length; key++)
        {
            var gate = rig.NextRunWaits(after: steps[key]);
            var call = rig.Begin(key);
            gate.Open($"{key}");
            await call;
        }

        Assert.Equal(["0", "1", "3"], Stored(rig));
        Memo.Invalidate("TAG");
        Memo.Invalidate("tag");
        Assert.Equal(["1", "3"], Stored(rig));
        rig.Advance(5);
        Assert.Equal(["3"], Stored(rig));
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task Only_the_innermost_body_is_described(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        rig.NextRun(async (_, token) => await rig.Call(2, token) + " in outer");
        rig.NextRun("inner", () => Memo.Current.DoNotStore());

        await rig.Call(1);

        Assert.Equal(["inner in outer"], Stored(rig));
    }

    [Fact]
    public async Task Outside_a_running_body_nothing_happens()
    {
        using var rig = new Rig(Way.MemoCache, isAsync: false);
        MemoContext escaped = default;
        rig.NextRun("kept", () => escaped = Memo.Current);
        await rig.Call();

        foreach (var context in new[] { Memo.Current, escaped })
        {
            context.Tag("tag");
            context.Size(1_000_000);
            context.ExpireAfter(TimeSpan.Zero);
            context.DoNotStore();
        }

        Memo.Invalidate("tag");
        Assert.Equal("kept", await rig.Call());
    }

    [Theory]
    [InlineData(20, true)]
    [InlineData(-0.001, true)]
    [InlineData(0, false)]
    [InlineData(-5, false)]
    public async Task A_bodys_expiry_replaces_the_declared_one(double seconds, bool outlivesIt)
    {
        using var rig = new Rig(Way.MemoCache, isAsync: false, new MemoOptions { ExpireAfter = Seconds(10) });
        rig.NextRun("result", () => Memo.Current.ExpireAfter(Seconds(seconds)));
        await rig.Call();

        Assert.Equal(outlivesIt, rig.Subject.For(1).Exists);
        rig.Advance(15);
        Assert.Equal(outlivesIt, rig.Subject.For(1).Exists);
    }

    [Fact]
    public void Sizes_count_against_the_bound_and_an_oversized_result_evicts_nothing()
    {
        var sized = Memo.Of(
            (int size) =>
            {
                Memo.Current.Size(size);
                return size;
            },
            options: new MemoOptions { Name = "sized", MaxSize = 100 });
        int Total() => Memo.CacheOf(sized).Entries.Sum(entry => (int)entry.Value);

        Assert.Equal((40, 60, 101, 100), (sized(40), sized(60), sized(101), Total()));
        Assert.Equal((99, 99), (sized(99), Total()));
        Assert.StartsWith("sized:", Assert.Throws<ArgumentOutOfRangeException>(() => sized(-1)).Message);
    }

    [Fact]
    public void A_declared_tag_reaches_every_instance_and_a_result_that_was_set()
    {
        using var scope = Memo.Isolate();
        Profiles first = new(), second = new();
        first.Name(1);
        first.Name(2);
        second.NameCache.For(1).Set("set");

        Memo.Invalidate("user:1");

        Assert.Equal(["Name(id: 2)"], first.NameCache.Entries.Concat(second.NameCache.Entries).Select(entry => entry.Key));
    }

    private static string[] Stored(Rig rig) => [.. rig.Subject.Cache.Entries.Select(entry => (string)entry.Value).Order()];

    private sealed partial class Profiles
    {
        [Memoize(Tags = ["user:{id}"])]
        public string Name(int id) => $"user {id}";
    }
}
