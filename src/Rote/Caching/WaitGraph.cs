using System.Diagnostics;

namespace Rote.Caching;

/// <summary>Knows which bodies wait for which flights, so that a wait that would close a cycle is never begun.</summary>
/// <remarks>
/// A flight needs the calls made within it, and whatever those wait for. Waits are filed under the flight at the root of
/// their call chain, so a search looks at related waits only. A caller outside any body is needed by none and files nothing.
/// </remarks>
internal static class WaitGraph
{
    private static readonly Lock Lock = new();
    private static readonly Dictionary<Flight, HashSet<Wait>> WaitsByRoot = [];

    /// <summary>Files a wait, unless the flight needs the caller.</summary>
    internal static bool TryBegin(Flight? caller, Flight target, out Wait? wait)
    {
        wait = null;
        if (target.BlockedThread == Environment.CurrentManagedThreadId || (caller is not null && caller.IsWithin(target)))
        {
            return false;
        }

        if (caller is null)
        {
            return true;
        }

        lock (Lock)
        {
            if (Needs(target, caller))
            {
                return false;
            }

            wait = new Wait(caller, RootOf(caller), target);
            if (!WaitsByRoot.TryGetValue(wait.Root, out HashSet<Wait>? waits))
            {
                WaitsByRoot[wait.Root] = waits = [];
            }

            return waits.Add(wait);
        }
    }

    /// <summary>
    /// Whether this thread holds the runtime's lock on a type that is being initialised. The body that it waits for may
    /// need that type, which no graph can see. Slow, so it is asked only after a long wait.
    /// </summary>
    internal static bool IsInStaticConstructor() =>
        new StackTrace().GetFrames().Any(static frame => DiagnosticMethodInfo.Create(frame)?.Name == ".cctor");

    private static bool Needs(Flight target, Flight caller)
    {
        HashSet<Flight> seen = [target];
        Stack<Flight> open = new(seen);
        while (open.TryPop(out Flight? needed))
        {
            if (caller.IsWithin(needed))
            {
                return true;
            }

            foreach (Wait wait in WaitsByRoot.GetValueOrDefault(RootOf(needed)) ?? [])
            {
                if (wait.Target.Table is not null && wait.Caller.IsWithin(needed) && seen.Add(wait.Target))
                {
                    open.Push(wait.Target);
                }
            }
        }

        return false;
    }

    private static Flight RootOf(Flight flight)
    {
        while (flight.Parent is { } parent)
        {
            flight = parent;
        }

        return flight;
    }

    internal sealed class Wait(Flight caller, Flight root, Flight target) : IDisposable
    {
        internal Flight Caller => caller;

        internal Flight Root => root;

        internal Flight Target => target;

        public void Dispose()
        {
            lock (Lock)
            {
                if (WaitsByRoot.TryGetValue(root, out HashSet<Wait>? waits) && waits.Remove(this) && waits.Count == 0)
                {
                    WaitsByRoot.Remove(root);
                }
            }
        }
    }
}
