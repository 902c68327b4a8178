namespace Rote.Tests.Members;

public partial class PropertyTests : MemberTest
{
    private interface ITable
    {
        int Width { get; }

        int this[string name] { get; }
    }

    [Memoize]
    private static string Greeting => Ran("hello");

    [Fact]
    public void A_static_property_is_computed_once()
    {
        AssertOneEntry("hello", () => Greeting, () => Greeting);
        Assert.True(GreetingCache.For().Remove());
        AssertOneEntry("hello", () => Greeting);
    }

    [Fact]
    public void An_instance_property_is_computed_once_for_each_instance()
    {
        Grid small = new(2), large = new(3);

        AssertSeparateEntries((4, () => small.Area), (9, () => large.Area));
        small.AreaCache.For().Set(5);
        Assert.Equal((5, 9), (small.Area, large.Area));
    }

    [Fact]
    public async Task A_property_may_be_a_task()
    {
        var grid = new Grid(2);

        Assert.Equal(await grid.Later, await grid.Later);
        Assert.Equal(1, Runs);
    }

    [Fact]
    public void Indexers_share_ItemCache()
    {
        var grid = new Grid(10);

        AssertSeparateEntries((12, () => grid[1, 2]), (21, () => grid[2, 1]), (30, () => grid[3]));
        Assert.Equal(3, grid.ItemCache.Stats.Count);
        Assert.True(grid.ItemCache.For(row: 1, column: 2).Exists);
    }

    [Fact]
    public void Explicit_properties_and_indexers_are_memoized()
    {
        var table = new Table();

        AssertSeparateEntries((7, () => ((ITable)table).Width), (2, () => ((ITable)table)["ab"]));
        Assert.True(table.WidthCache.For().Exists && table.ItemCache.For("ab").Exists);
    }

    private sealed partial class Grid(int side)
    {
        [Memoize]
        public int Area
        {
            get { return Ran(side * side); }
        }

        [Memoize]
        public Task<int> Later => Task.Run(() => Ran(side));

        [Memoize]
        public int this[int row, int column] => Ran((row * side) + column);

        [Memoize]
        public int this[int row] => Ran(row * side);
    }

    private sealed partial class Table : ITable
    {
        [Memoize]
        int ITable.Width => Ran(7);

        [Memoize]
        int ITable.this[string name] => Ran(name.Length);
    }
}
