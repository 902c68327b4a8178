namespace Rote.Soak;

/// <summary>What a body throws on purpose.</summary>
internal sealed class PlannedException(int key) : Exception($"The body for {key} failed on purpose.")
{
    public int Key => key;
}

/// <summary>Stands for a cancellation that the caller asked for. Any other is a fault.</summary>
internal sealed class CancelledByCallerException : Exception;

/// <summary>Prints what went wrong. The first fault ends the run.</summary>
internal static class Faults
{
    private static volatile bool s_any;

    internal static bool Any => s_any;

    internal static void Report(string fault)
    {
        s_any = true;
        Console.Error.WriteLine($"FAULT: {fault}");
    }

    internal static void ExpectPlanned(Exception error, string where)
    {
        if (error is not PlannedException)
        {
            Report($"An exception {where}: {error}");
        }
    }
}
