using System.Collections;

namespace Rote.Tests.Results;

public partial class LazyResultTests
{
    private int _enumerations;

    [Fact]
    public async Task Every_caller_sees_every_item_and_the_iterator_runs_once()
    {
        var lambda = Memo.Of(() => Count(2));
        for (int caller = 0; caller < 2; caller++)
        {
            Assert.Equal([1, 2], Typed());
            Assert.Equal([1, 2], Untyped().Cast<int>());
            Assert.Equal([1, 2], (IEnumerable<int>)AsObject());
            Assert.Equal([1, 2], await Later());
            Assert.Equal([2, 1], Sorted());
            Assert.Equal([1, 2], lambda());
        }

        Assert.Equal(6, _enumerations);
    }

    [Fact]
    public void Lazy_items_of_a_lazy_result_run_once_too()
    {
        var rows = Memo.Of(() => Enumerable.Range(1, 2).Select(Count));

        Assert.Equal([1, 1, 2, 1, 1, 2], rows().Concat(rows()).SelectMany(row => row));
        Assert.Equal(2, _enumerations);
    }

    [Fact]
    public void A_long_result_keeps_its_order() => Assert.Equal(Enumerable.Range(1, 10_000), Memo.Of(() => Count(10_000))());

    [Fact]
    public void A_sorted_result_can_be_sorted_further() =>
        Assert.Equal([4, 2, 3, 1], Memo.Of(() => Count(4).OrderBy(n => n % 2))().ThenByDescending(n => n));

    [Fact]
    public void A_collection_is_returned_as_it_is()
    {
        HashSet<int> set = [1];

        Assert.Same(set, Memo.Of(IEnumerable<int> () => set)());
    }

    [Fact]
    public void An_exception_from_the_iterator_reaches_the_caller_and_is_not_stored()
    {
        var divide = Memo.Of(() => Count(1).Select(n => n / (_enumerations - 1)));

        Assert.Throws<DivideByZeroException>(divide);
        Assert.Equal([1], divide());
    }

    [Fact]
    public void An_endless_result_is_refused()
    {
        var endless = Memo.Of(() => Enumerable.InfiniteSequence((byte)0, (byte)0), new MemoOptions { Name = "Zeros" });

        Assert.StartsWith("Zeros returned a lazy sequence that has more than 10 million", Assert.Throws<InvalidOperationException>(endless).Message);
    }

    private IEnumerable<int> Count(int last)
    {
        _enumerations++;
        for (int n = 1; n <= last; n++)
        {
            yield return n;
        }
    }

    [Memoize]
    private IEnumerable<int> Typed() => Count(2);

    [Memoize]
    private IEnumerable Untyped() => Count(2);

    [Memoize]
    private object AsObject() => Count(2).Select(n => n);

    [Memoize]
    private Task<IEnumerable<int>> Later() => Task.FromResult(Count(2));

    [Memoize]
    private IOrderedEnumerable<int> Sorted() => Count(2).OrderDescending();
}
