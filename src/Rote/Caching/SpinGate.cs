using System.Runtime.CompilerServices;

namespace Rote.Caching;

/// <summary>A table's lock: one word, held briefly and never around user code. Hits do not take it.</summary>
/// <remarks>
/// A miss writes a dozen cache lines, and moving them between cores costs more than the miss itself. So a thread that finds
/// the lock taken stays away for many turns, which lets the holder run a batch of misses on warm lines.
/// </remarks>
internal struct SpinGate
{
    // Some 35 microseconds.
    private const int Backoff = 1000;

    private int _isHeld;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Enter()
    {
        if (Interlocked.Exchange(ref _isHeld, 1) != 0)
        {
            EnterContended();
        }
    }

    internal void Exit() => Volatile.Write(ref _isHeld, 0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EnterContended()
    {
        SpinWait spin = default;
        do
        {
            Thread.SpinWait(Backoff);
            spin.SpinOnce();
        }
        while (Volatile.Read(ref _isHeld) != 0 || Interlocked.Exchange(ref _isHeld, 1) != 0);
    }
}
