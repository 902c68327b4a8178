using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Rote.Tests.Members;

public partial class ContainingTypeTests : MemberTest
{
    internal partial interface IShape
    {
        int Side { get; }

        [Memoize]
        int Perimeter => Ran(Side * 4);

        [Memoize]
        static int Corners(int shapes) => Ran(shapes * 4);

        [Memoize]
        int Scaled(int factor) => Ran(Side * factor);
    }

    [Fact]
    public void Each_instantiation_of_a_generic_type_has_its_own_cache()
    {
        AssertSeparateEntries(
            ("Int32 String 1", () => Outer<int>.Inner<string>.Describe(1)),
            ("Int32 Object 1", () => Outer<int>.Inner<object>.Describe(1)),
            ("Int64 String 1", () => Outer<long>.Inner<string>.Describe(1L)));
        Assert.Same(Outer<int>.Inner<object>.DescribeCache, Memo.CacheOf(Outer<int>.Inner<object>.Describe));
    }

    [Fact]
    public void Equal_instances_do_not_share_a_cache_unless_it_is_Shared()
    {
        Square first = new(2), second = new(2);

        AssertSeparateEntries((6, () => first.Times(3)), (6, () => second.Times(3)));
        AssertOneEntry(9, () => first.SquareOf(3), () => second.SquareOf(3));
        Assert.True(Square.SquareOfCache.For(3).Exists);
    }

    [Fact]
    public void A_cache_changes_neither_equality_nor_text_nor_json()
    {
        Square used = new(2), fresh = new(2);
        used.Times(3);

        Assert.Equal(fresh, used);
        Assert.Equal(fresh.GetHashCode(), used.GetHashCode());
        Assert.Equal("Square { Side = 2 }", used.ToString());
        Assert.Equal("""{"Side":2}""", JsonSerializer.Serialize(used, JsonOptions.WithFields));
    }

    [Fact]
    public void A_copy_gets_a_cache_of_its_own()
    {
        var original = new Square(2);
        Assert.Equal((6, 4), (original.Times(3), original.Area()));

        Assert.All([original with { Side = 5 }, original.CloneWithSide(5)], copy => Assert.Equal((15, 25), (copy.Times(3), copy.Area())));
        Assert.Equal((6, 4), (original.Times(3), original.Area()));
    }

    [Fact]
    public void A_with_copy_does_not_keep_the_original_alive()
    {
        (Square copy, WeakReference original) = CopyAfterUse();

        GC.Collect();

        Assert.False(original.IsAlive);
        Assert.Equal(5, copy.Side);
    }

    [Fact]
    public void A_structs_value_is_in_the_key()
    {
        var point = new Point { X = 1 };
        AssertOneEntry(3, () => point.Plus(2), () => new Point { X = 1 }.Plus(2));

        point.X = 5;
        AssertSeparateEntries((7, () => point.Plus(2)), (10, () => point.Twice), (2, () => new Point { X = 1 }.Twice), (3, () => new Length(3).Metres(0)), (4, () => new Length(4).Metres(0)));
        Assert.True(Point.PlusCache.For(point, 2).Exists);
    }

    [Fact]
    public void Interface_members_with_bodies_are_memoized_for_each_instance()
    {
        IShape small = new Square(1), large = new Square(2);

        AssertSeparateEntries((3, () => small.Scaled(3)), (6, () => large.Scaled(3)), (4, () => small.Perimeter), (8, () => large.Perimeter), (12, () => IShape.Corners(3)));
        Assert.Equal(1, small.ScaledCache.Stats.Hits);
    }

    [Fact]
    public void A_class_with_a_fixed_layout_keeps_it()
    {
        var header = new Header { Size = 2 };

        AssertSeparateEntries((16, () => header.Bits));
        Assert.Equal(sizeof(int), Marshal.SizeOf<Header>());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Square Copy, WeakReference Original) CopyAfterUse()
    {
        var original = new Square(2);
        original.Times(original.Area());
        return (original with { Side = 5 }, new WeakReference(original));
    }

    private partial struct Point
    {
        public int X;

        [Memoize]
        public readonly int Twice => Ran(X * 2);

        [Memoize]
        public int Plus(int n) => Ran(X + n);
    }

    private readonly partial record struct Length(int Value)
    {
        [Memoize(Key = "{digits}")]
        public int Metres(int digits) => Ran(Value);
    }

    private static partial class Outer<T>
    {
        internal static partial class Inner<TInner>
            where TInner : class
        {
            [Memoize]
            internal static string Describe(T value) => Ran($"{typeof(T).Name} {typeof(TInner).Name} {value}");
        }
    }

    private sealed partial record Square(int Side) : IShape
    {
        private int _side = Side;

        public int Side { get => _side; init => _side = value; }

        [Memoize]
        public int Area() => Ran(Side * Side);

        [Memoize]
        public int Times(int n) => Ran(Side * n);

        [Memoize(Shared = true)]
        public int SquareOf(int n) => Ran(n * n);

        public Square CloneWithSide(int side)
        {
            var clone = (Square)MemberwiseClone();
            clone._side = side;
            return clone;
        }
    }

    [StructLayout(LayoutKind.Explicit)]
    private sealed partial class Header
    {
        [FieldOffset(0)]
        public int Size;

        [Memoize]
        public int Bits => Ran(Size * 8);
    }

    private static class JsonOptions
    {
        internal static readonly JsonSerializerOptions WithFields = new() { IncludeFields = true };
    }
}
