using System.Runtime.CompilerServices;
using Rote.Caching;

namespace Rote.CompilerServices;

// Calls of synchronous bodies.
public sealed partial class MemoTable<TKey, TValue>
{
    private const int MillisecondsBeforeSuspectingDeadlock = 500;

    /// <summary>Serves a call that was not a plain hit.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public TValue Call<TArgs>(TKey key, TArgs args, Func<TArgs, CancellationToken, TValue> body, Func<TArgs, string[]>? tags = null, CancellationToken token = default) =>
        Here().Serve(new Request<TKey, TArgs, TValue>(key, args, body, tags, token), mayWait: true);

    private static bool Remember(Exception thrown, out Exception error)
    {
        error = thrown;
        return true;
    }

    private TValue Serve<TArgs>(in Request<TKey, TArgs, TValue> request, bool mayWait)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return ServeOnFreshStack(request, mayWait);
        }

        TakeTurn(request.Key, isAsync: false, mayWait, out Turn<TKey, TValue> turn, request.Token);
        return turn.Role switch
        {
            Role.Lead when turn.Rules.Persists => LeadStored(request, turn),
            Role.Lead => Deliver(request.Key, turn, request.Token.CanBeCanceled ? RunCancellable(turn.Flight!, request) : Run(turn.Flight!, request)),
            Role.Hit => ServeHit(request, turn),
            Role.Wait => Wait(request, turn),
            _ => throw new OperationCanceledException(request.Token),
        };
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private TValue ServeOnFreshStack<TArgs>(Request<TKey, TArgs, TValue> request, bool mayWait) => FreshStack.Run(() => Serve(request, mayWait));

    [MethodImpl(MethodImplOptions.NoInlining)]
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

    [MethodImpl(MethodImplOptions.NoInlining)]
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
        return Serve(request, mayWait: hasFinished);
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

    [MethodImpl(MethodImplOptions.NoInlining)]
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
        ExecutionContext? outer = ExecutionContext.Capture();
        Exception? error = null;
        flight.BlockedThread = Environment.CurrentManagedThreadId;
        try
        {
            Prepare(flight, request);
            return Land(flight, flight.UsesStore ? RunStored(flight, request) : Settle(flight, request.Args, StartBody(flight, request, flight.Cancellation?.Token ?? default)));
        }

        // A filter sees the exception without catching it: rethrowing at every level of a recursion would take quadratic time.
        catch (Exception thrown) when (Remember(thrown, out error) && flight.Replaces && flight.Rules.StaleOnError != 0)
        {
            if (Fail(flight, thrown, isAwaited: false, out Outcome<TValue> stale))
            {
                return stale;
            }

            throw;
        }
        finally
        {
            if (flight.Table is not null)
            {
                Fail(flight, error!, isAwaited: false, out _);
            }

            if (outer is null)
            {
                Flight.Current = flight.Parent;
            }
            else
            {
                ExecutionContext.Restore(outer);
            }
        }
    }
}
