using System.Runtime.CompilerServices;
using Rote.Caching;
using Rote.Diagnostics;

namespace Rote.CompilerServices;

// Calls of asynchronous bodies. The caller that starts a body waits for it like any other, so that it can leave first.
public sealed partial class MemoTable<TKey, TValue>
{
    // The longest delay that a timer accepts.
    private const long LongestTimeout = (uint.MaxValue - 1L) * TimeSpan.TicksPerMillisecond;

    /// <summary>Serves a call that was not a plain hit.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public ValueTask<TValue> CallAsync<TArgs>(
        TKey key, TArgs args, Func<TArgs, CancellationToken, ValueTask<TValue>> body, Func<TArgs, string[]>? tags = null, CancellationToken token = default) =>
        new(Here().ServeAsync(new Request<TKey, TArgs, ValueTask<TValue>>(key, args, body, tags, token)));

    private async Task<TValue> ServeAsync<TArgs>(Request<TKey, TArgs, ValueTask<TValue>> request)
    {
        while (true)
        {
            if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            {
                await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            }

            TakeTurn(request.Key, isAsync: true, mayWait: true, out Turn<TKey, TValue> turn, request.Token);
            if (turn.Role == Role.Cancelled)
            {
                throw new OperationCanceledException(request.Token);
            }

            if (turn.Role == Role.Hit)
            {
                await AttendHitAsync(request, turn).ConfigureAwait(false);
                return Deliver(request.Key, turn, turn.Hit);
            }

            Outcome<TValue> outcome = await AwaitFlightAsync(request, turn).ConfigureAwait(false);
            if (TurnIntoStoreHit(request.Key, outcome, ref turn))
            {
                await AttendHitAsync(request, turn).ConfigureAwait(false);
            }

            if (!turn.WaitedInVain)
            {
                return Deliver(request.Key, turn, outcome);
            }

            Counters.UncountHit();
        }
    }

    private async ValueTask AttendHitAsync<TArgs>(Request<TKey, TArgs, ValueTask<TValue>> request, Turn<TKey, TValue> turn)
    {
        if (turn.Flight is { } refresh)
        {
            StartRefresh(refresh, request);
        }
        else if (TryBeginVerification(request.Key, turn.Rules, isAsync: true, out Turn<TKey, TValue> check, request.Token))
        {
            Verify(request.Key, turn.Hit, check.Flight!, await AwaitFlightAsync(request, check).ConfigureAwait(false));
        }
    }

    private void StartRefresh<TArgs>(Flight<TKey, TValue> refresh, Request<TKey, TArgs, ValueTask<TValue>> request) =>
        Task.Run(() => RunAsync(refresh, request));

    private async ValueTask<Outcome<TValue>> AwaitFlightAsync<TArgs>(Request<TKey, TArgs, ValueTask<TValue>> request, Turn<TKey, TValue> turn)
    {
        using WaitGraph.Wait? wait = turn.Wait;
        using Seat? seat = Seat.Take(this, turn.Flight!, request.Token);
        if (turn.Role == Role.Lead)
        {
            Task run = RunAsync(turn.Flight!, request);
            if (turn.Flight is { UsesStore: true, Cancellation: null })
            {
                // Nothing can release this caller early, so a store hit need not pay for a change of thread.
                await run.ConfigureAwait(false);
            }
        }

        return UnlessCancelled(await turn.Finished!.WaitAsync(request.Token).ConfigureAwait(false), request.Token);
    }

    /// <summary>Runs a body to its end. The task never faults: the outcome goes to the flight.</summary>
    private async Task RunAsync<TArgs>(Flight<TKey, TValue> flight, Request<TKey, TArgs, ValueTask<TValue>> request)
    {
        try
        {
            using ITimer? timeout = StartTimeout(flight);
            Prepare(flight, request);
            Land(flight, flight.UsesStore
                ? await RunStoredAsync(flight, request).ConfigureAwait(false)
                : Settle(flight, request.Args, await StartBody(flight, request).ConfigureAwait(false)));
        }
        catch (Exception error)
        {
            // Each await copies the stack trace, so one that grew through a million levels would never arrive.
            Fail(flight, error is InsufficientExecutionStackException && flight.Depth > 16 ? TooDeep(Function) : error, isAwaited: true, out _);
        }
    }

    private ITimer? StartTimeout(Flight<TKey, TValue> flight) => flight.Rules.Timeout > LongestTimeout
        ? null
        : flight.Rules.Clock.CreateTimer(state => TimeOut((Flight<TKey, TValue>)state!), flight, TimeSpan.FromTicks(flight.Rules.Timeout), Timeout.InfiniteTimeSpan);

    private void TimeOut(Flight<TKey, TValue> flight)
    {
        var error = new TimeoutException($"{Function.Name} did not finish within its Timeout of {Report.Print(TimeSpan.FromTicks(flight.Rules.Timeout))}.");
        Fail(flight, error, isAwaited: true, out _, isTimeout: true);
    }
}
