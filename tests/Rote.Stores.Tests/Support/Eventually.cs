using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Rote.Stores.Tests;

/// <summary>Waits for what a server or another process does in its own time.</summary>
internal static class Eventually
{
    /// <summary>Long enough that only a hang exceeds it, even on a loaded machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static Task True(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = null) =>
        True(() => Task.FromResult(condition()), text);

    public static async Task True(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string text = null)
    {
        var watch = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(watch.Elapsed < Patience, $"Never true: {text}");
            await Task.Delay(10);
        }
    }
}
