using System.Collections;

namespace Rote.Tests.Keys;

public partial class LazyArgumentTests
{
    private int _runs;
    private int _enumerations;

    [Fact]
    public void A_lazy_argument_is_enumerated_once_whatever_type_it_is_declared_as()
    {
        Assert.Equal("1 2", Typed(Count(2)));
        Assert.Equal("1 2", Untyped(Count(2)));
        Assert.Equal("1 2", AsObject(Count(2)));
        Assert.Equal("1 2", Generic(Count(2)));

        Assert.Equal((4, 4), (_runs, _enumerations));
    }

    [Fact]
    public void Lazy_arguments_are_keyed_by_their_items()
    {
        List<int> source = [1, 2];
        IEnumerable<int> view = source.Where(n => n > 0);

        Assert.All([Count(2), Enumerable.Range(1, 2), view, new Counter(2)], items => Assert.Equal("1 2", Typed(items)));
        Assert.Equal(1, _runs);
        source.Add(3);
        Assert.Equal("1 2 3", Typed(view));
    }

    [Fact]
    public void Lazy_items_of_a_lazy_argument_are_enumerated_once_too()
    {
        Assert.Equal("1|1 2", Rows(Enumerable.Range(1, 2).Select(Count)));
        Assert.Equal("1|1 2", Rows(Enumerable.Range(1, 2).Select(Count)));

        Assert.Equal((1, 4), (_runs, _enumerations));
    }

    [Fact]
    public void A_lazy_sequence_that_cannot_be_handed_on_is_left_to_the_body_and_misses()
    {
        List<int> source = [1];
        var counter = new Counter(1);
        IEnumerable<int> view = source.Where(n => n > 0);

        Assert.Equal(("1", "1", "1"), (Nested((0, view)), Nested((0, counter)), Nested((0, Count(1)))));
        source.Add(2);
        counter.Last = 2;

        Assert.Equal(("1 2", "1 2"), (Nested((0, view)), Nested((0, counter))));
        Assert.Equal(1, _enumerations);
    }

    [Fact]
    public void An_object_that_can_be_enumerated_keeps_its_type_behind_object()
    {
        var counter = new Counter(1);
        var identity = Memo.Of((object value) => (value, ++_runs));

        Assert.Equal((counter, 1), identity(counter));
        Assert.Equal((counter, 1), identity(counter));
    }

    [Fact]
    public void A_lazy_sequence_from_a_key_function_is_keyed_by_its_items()
    {
        var sum = Memo.Of((int[] items) => (items.Sum(), ++_runs), key: items => (items.Length, items.Order()));

        Assert.Equal([(3, 1), (3, 1), (4, 2)], [sum([1, 2]), sum([2, 1]), sum([1, 3])]);
    }

    [Fact]
    public async Task An_async_body_sees_collections_as_the_key_saw_them_and_other_objects_themselves()
    {
        var gate = new TaskCompletionSource();
#pragma warning disable ROTE100 // The key is meant to hold an object by reference.
        var read = Memo.Of(async ((Order Order, Dictionary<Widget, int[]> Stock) input) =>
#pragma warning restore ROTE100
        {
            await gate.Task;
            return (input.Order.Lines.Count, input.Stock.Single().Key, input.Stock.Single().Value[0]);
        });
        var widget = new Widget();
        var order = new Order(1, [1]);
        var stock = new Dictionary<Widget, int[]> { [widget] = [5] };

        var pending = read((order, stock));
        order.Lines.Add(2);
        stock[widget][0] = 6;
        stock.Clear();
        gate.SetResult();

        Assert.Equal((1, widget, 5), await pending);
    }

    private IEnumerable<int> Count(int last)
    {
        _enumerations++;
        for (int n = 1; n <= last; n++)
        {
            yield return n;
        }
    }

    private string Show(IEnumerable items)
    {
        _runs++;
        return string.Join(' ', items.Cast<object>());
    }

    [Memoize]
    private string Typed(IEnumerable<int> items) => Show(items);

    [Memoize]
    private string Untyped(IEnumerable items) => Show(items);

    [Memoize]
    private string AsObject(object items) => Show((IEnumerable<int>)items);

    [Memoize]
    private string Generic<T>(T items) => Show((IEnumerable<int>)items);

    [Memoize]
    private string Rows(IEnumerable<IEnumerable<int>> rows)
    {
        _runs++;
        return string.Join('|', rows.Select(row => string.Join(' ', row)));
    }

    [Memoize]
    private string Nested((int, IEnumerable<int> Items) input) => Show(input.Items);

    private sealed class Counter(int last) : IEnumerable<int>
    {
        public int Last { get; set; } = last;

        public IEnumerator<int> GetEnumerator() => Enumerable.Range(1, Last).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
