using System.Diagnostics;
using System.Runtime.CompilerServices;
using Rote.Caching;

namespace Rote.CompilerServices;

// Calls of synchronous bodies.
public sealed partial class MemoTable<TKey, TValue>
{
    private const int MillisecondsBeforeSuspectingDeadlock = 500;

    /// <summary>Serves a call that was not a plain hit.</summary>
    /// <remarks>
    /// A plain miss runs its body straight from this frame, which is small on purpose: a recursion leaves one on the
    /// stack for every level, and each garbage collection has to decode them all.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public TValue Call<TArgs>(TKey key, TArgs args, Func<TArgs, CancellationToken, TValue> body, Func<TArgs, string[]>? tags = null, CancellationToken token = default)
    {
        if (ServeOrDepart(key, args, body, tags, out TValue served, token) is not { } flight)
        {
            return served;
        }

        try
        {
            return Arrive<TArgs>(flight, body(args, default));
        }
        catch (Exception error) when (flight.Remember(error))
        {
            throw new UnreachableException();
        }
        finally
        {
            Disembark(flight);
        }
    }

    /// <summary>Returns the flight of a plain miss, ready for its body. Serves any other call in full.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Flight<TKey, TValue>? ServeOrDepart<TArgs>(
        TKey key, TArgs args, Func<TArgs, CancellationToken, TValue> body, Func<TArgs, string[]>? tags, out TValue served, CancellationToken token)
    {
        var request = new Request<TKey, TArgs, TValue>(key, args, body, tags, token);
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            served = CallOnFreshStack(request);
            return null;
        }

        MemoTable<TKey, TValue> table = Here();
        table.TakeTurn(key, isAsync: false, mayWait: true, out Turn<TKey, TValue> turn, token);
        if (turn is not { Role: Role.Lead, Dependent: null, Flight: { Replaces: false, UsesStore: false, Cancellation: null } flight })
        {
            served = table.Serve(request, turn);
            return null;
        }

        Embark(flight);
        try
        {
            table.Prepare(flight, request);
            table.NoteBodyStart(flight);
        }
        catch (Exception error)
        {
            flight.Remember(error);
            Disembark(flight);
            throw;
        }

        served = default!;
        return flight;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TValue Arrive<TArgs>(Flight<TKey, TValue> flight, TValue result)
    {
        var table = Unsafe.As<MemoTable<TKey, TValue>>(flight.Table!);
        return table.Guard(table.Land(flight, table.Settle(flight, default(TArgs), result)).Value, flight.Rules);
    }

    private static void Embark(Flight flight)
    {
        flight.BlockedThread = Environment.CurrentManagedThreadId;
        flight.OuterContext = ExecutionContext.Capture();
    }

    /// <summary>Fails the flight if it has not landed, and gives the caller its own async-local state back.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Disembark(Flight<TKey, TValue> flight)
    {
        Unsafe.As<MemoTable<TKey, TValue>?>(flight.Table)?.Fail(flight, flight.Error!, isAwaited: false, out _);
        flight.Error = null;
        if (flight.OuterContext is { } outer)
        {
            flight.OuterContext = null;
            ExecutionContext.Restore(outer);
        }
        else
        {
            Flight.Current = flight.Parent;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private TValue CallOnFreshStack<TArgs>(Request<TKey, TArgs, TValue> request) =>
        FreshStack.Run(() => Call(request.Key, request.Args, request.Body, request.Tags, request.Token));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private TValue Serve<TArgs>(in Request<TKey, TArgs, TValue> request, in Turn<TKey, TValue> turn) => turn.Role switch
    {
        Role.Lead => ServeMiss(request, turn),
        Role.Hit => ServeHit(request, turn),
        Role.Wait => Wait(request, turn),
        _ => throw new OperationCanceledException(request.Token),
    };

    private TValue ServeMiss<TArgs>(in Request<TKey, TArgs, TValue> request, Turn<TKey, TValue> turn)
    {
        Outcome<TValue> outcome = RunCancellable(turn.Flight!, request);
        return TurnIntoStoreHit(request.Key, outcome, ref turn) ? ServeHit(request, turn) : Deliver(request.Key, turn, outcome);
    }

    private TValue ServeHit<TArgs>(in Request<TKey, TArgs, TValue> request, in Turn<TKey, TValue> turn)
    {
        if (turn.Flight is { } refresh)
        {
            StartRefresh(refresh, request);
        }
        else if (TryBeginVerification(request.Key, turn.Rules, isAsync: false, out Turn<TKey, TValue> check, request.Token))
        {
            Verify(request.Key, turn.Hit, check.Flight!, RunCancellable(check.Flight!, request));
        }

        return Deliver(request.Key, turn, turn.Hit);
    }

    private void StartRefresh<TArgs>(Flight<TKey, TValue> refresh, Request<TKey, TArgs, TValue> request) => Task.Run(() =>
    {
        try
        {
            Run(refresh, request);
        }
        catch (Exception) when (refresh.Purpose == Purpose.Refresh)
        {
            // Failing has reported it.
        }
    });

    private TValue Wait<TArgs>(in Request<TKey, TArgs, TValue> request, in Turn<TKey, TValue> turn)
    {
        Task<Outcome<TValue>> finished = turn.Finished!;
        using (turn.Wait)
        using (Seat.Take(this, turn.Flight!, request.Token))
        {
            if (finished.Wait(MillisecondsBeforeSuspectingDeadlock, request.Token) || !WaitGraph.IsInStaticConstructor())
            {
                finished.Wait(request.Token);
            }
        }

        bool hasFinished = finished.IsCompleted;
        if (hasFinished && !turn.WaitedInVain)
        {
            return Deliver(request.Key, turn, UnlessCancelled(finished.Result, request.Token));
        }

        Counters.UncountHit();
        TakeTurn(request.Key, isAsync: false, mayWait: hasFinished, out Turn<TKey, TValue> next, request.Token);
        return Serve(request, next);
    }

    /// <summary>A caller whose cancellation stopped the body should see its own token, not the body's.</summary>
    private static Outcome<TValue> UnlessCancelled(Outcome<TValue> outcome, CancellationToken token)
    {
        if (outcome.Error?.SourceException is OperationCanceledException)
        {
            token.ThrowIfCancellationRequested();
        }

        return outcome;
    }

    private Outcome<TValue> RunCancellable<TArgs>(Flight<TKey, TValue> flight, in Request<TKey, TArgs, TValue> request)
    {
        using Seat? seat = Seat.Take(this, flight, request.Token);
        try
        {
            return Run(flight, request);
        }
        catch (OperationCanceledException stopped) when (flight.Depth == 0 && request.Token.IsCancellationRequested)
        {
            throw new OperationCanceledException(stopped.Message, stopped, request.Token);
        }
    }

    private Outcome<TValue> Run<TArgs>(Flight<TKey, TValue> flight, in Request<TKey, TArgs, TValue> request)
    {
        Embark(flight);
        try
        {
            Prepare(flight, request);
            return Land(flight, flight.UsesStore ? RunStored(flight, request) : Settle(flight, request.Args, StartBody(flight, request)));
        }
        catch (Exception error) when (flight.Remember(error) || (flight.Replaces && flight.Rules.StaleOnError != 0))
        {
            if (Fail(flight, error, isAwaited: false, out Outcome<TValue> stale))
            {
                return stale;
            }

            throw;
        }
        finally
        {
            Disembark(flight);
        }
    }
}
