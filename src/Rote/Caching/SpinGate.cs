using System.Runtime.CompilerServices;

namespace Rote.Caching;

/// <summary>
/// A table's lock: one word, held for a few dozen instructions and never around user code.
/// Unlike <see cref="SpinLock"/>, a waiter only reads the word, so it does not take the holder's cache line away.
/// </summary>
internal struct SpinGate
{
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
    static readonly int Backoff = int.Parse(Environment.GetEnvironmentVariable("BO") ?? "0");
}
