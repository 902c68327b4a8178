using System.Runtime.ExceptionServices;

namespace Rote.Keys;

/// <summary>Finishes a walk over nested values on another thread, when this one's stack is nearly used up.</summary>
internal static class SpareStack
{
    private const int Size = 16 * 1024 * 1024;

    internal static void Run(Action walk)
    {
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                try
                {
                    walk();
                }
                catch (Exception error)
                {
                    failure = ExceptionDispatchInfo.Capture(error);
                }
            },
            Size)
        { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
    }
}
