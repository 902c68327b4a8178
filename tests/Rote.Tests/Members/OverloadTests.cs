namespace Rote.Tests.Members;

public partial class OverloadTests : MemberTest
{
    [Fact]
    public void Overloads_share_a_handle_and_never_an_entry()
    {
        AssertSeparateEntries(("int", () => Kind(1)), ("long", () => Kind(1L)), ("object", () => Kind((object)1)), ("T", () => Kind<int>(1)), ("none", () => Kind()));

        Assert.Equal((5, 5, 5), (KindCache.Stats.Hits, KindCache.Stats.Misses, KindCache.Stats.Count));
        Assert.Equal("kinds", KindCache.Name);
        Assert.True(KindCache.For(1L).Remove());
        Assert.True(KindCache.For(1).Exists);
    }

    [Fact]
    public void The_handle_is_as_visible_as_the_most_visible_overload()
    {
        var mixed = new MixedVisibility();

        AssertSeparateEntries((1, () => mixed.Size(1)), (2, () => mixed.SizeOfSecret(2)), (3, () => mixed.SizeOfText("abc")));
        Assert.Equal(3, mixed.SizeCache.Stats.Count);
        Assert.True(mixed.SizeCache.For("abc").Exists);
    }

    [Fact]
    public void Static_and_instance_overloads_get_a_handle_each()
    {
        MixedStatics first = new(1), second = new(2);

        AssertSeparateEntries((3, () => MixedStatics.Size("abc")), (11, () => first.Size(10)), (12, () => second.Size(10)));
        Assert.True(MixedStatics.SizeCache.For("abc").Exists);
        Assert.Equal(1, first.SizeInstanceCache.Stats.Count);
    }

    [Fact]
    public void Overloads_with_the_same_key_parameters_take_all_of_theirs_in_For()
    {
        AssertSeparateEntries((1, () => Load(1)), (-1, () => Load(1, "log")));

        Assert.True(LoadCache.For(1, "other").TryGet(out int logged) && logged == -1);
        Assert.True(LoadCache.For(1).TryGet(out int plain) && plain == 1);
    }

    [Fact]
    public void Overloads_that_differ_only_by_in_are_separate()
    {
        int one = 1;

        AssertSeparateEntries(("value", () => Pass(1)), ("in", () => Pass(in one)));
        Assert.True(PassCache.For(in one).TryGet(out string? stored) && stored == "in");
    }

    [Memoize]
    private static string Kind(int value) => Ran("int");

    [Memoize(Name = "kinds")]
    private static string Kind(long value) => Ran("long");

    [Memoize]
    private static string Kind(object value) => Ran("object");

    [Memoize]
    private static string Kind<T>(T value) => Ran("T");

    [Memoize]
    private static string Kind() => Ran("none");

    [Memoize]
    private static int Load(int id) => Ran(id);

    [Memoize]
    private static int Load(int id, [NotInKey] string log) => Ran(-id);

    [Memoize]
    private static string Pass(int value) => Ran("value");

    [Memoize]
    private static string Pass(in int value) => Ran("in");

    internal sealed partial class MixedVisibility
    {
        [Memoize]
        public int Size(int n) => Ran(n);

        public int SizeOfSecret(int n) => Size(new Secret(n)).Value;

        public int SizeOfText(string text) => Size(text);

        [Memoize]
        private Secret Size(Secret secret) => Ran(secret);

        [Memoize]
        private int Size(string text) => Ran(text.Length);

        private sealed record Secret(int Value);
    }

    private sealed partial class MixedStatics(int offset)
    {
        [Memoize]
        public static int Size(string text) => Ran(text.Length);

        [Memoize]
        public int Size(int n) => Ran(n + offset);
    }
}
