using System.Collections;
using System.Diagnostics;
using System.Reflection;
using System.Text.RegularExpressions;

namespace Rote.Tests.Handles;

public sealed partial class DebuggerViewTests
{
    [Fact]
    public void A_handle_expands_to_its_counters_and_a_row_for_each_call_and_looking_counts_nothing()
    {
        using var scope = Memo.Isolate();
        Square(3);
        MemoStats before = SquareCache.Stats;

        // These are the steps that a debugger takes.
        var proxy = Type.GetType(SquareCache.GetType().GetCustomAttribute<DebuggerTypeProxyAttribute>().ProxyTypeName);
        object view = Activator.CreateInstance(proxy, SquareCache);
        object row = Assert.Single((IEnumerable)Read(view, "Entries"));
        var display = row.GetType().GetCustomAttribute<DebuggerDisplayAttribute>();

        Assert.Equal(("square", before), (Read(view, "Name"), Read(view, "Stats")));
        Assert.Equal(("Square(n: 3)", "9"), (Show(row, display.Name), Show(row, display.Value)));
        Assert.Equal(before, SquareCache.Stats);
    }

    private static object Read(object target, string property) => target.GetType().GetProperty(property).GetValue(target);

    private static string Show(object target, string format) => Hole().Replace(format, hole => $"{Read(target, hole.Groups[1].Value)}");

    [GeneratedRegex(@"\{(\w+)(,nq)?\}")]
    private static partial Regex Hole();

    [Memoize(Name = "square")]
    private static int Square(int n) => n * n;
}
