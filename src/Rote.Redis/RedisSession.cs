using StackExchange.Redis;

namespace Rote.Redis;

/// <summary>Sends one operation's commands, and waits for each reply in the caller's manner and for a bounded time.</summary>
internal readonly struct RedisSession(IDatabase database, TimeSpan timeout, bool async, CancellationToken token, Action<Task>? onSent = null)
{
    public IDatabase Database => database;

    public static TimeoutException NoAnswer(TimeSpan waited) => new(
        $"Redis did not answer within {waited.TotalMilliseconds:0} ms. If it is only slow or far away, raise RedisStore.Timeout.");

    /// <summary>Sends a read without waiting for it. A replica could still hold what has been invalidated.</summary>
    public Task<RedisValue[]> StartGet(RedisKey[] keys) => database.StringGetAsync(keys, CommandFlags.DemandMaster);

    public async ValueTask<RedisResult> Run(Script script, RedisKey[] keys, params RedisValue[] arguments)
    {
        // ScriptEvaluateAsync needs a thread-pool thread to finish, which a blocked caller may be denying it.
        object[] Command(string name) => [name, keys.Length, .. keys.Cast<object>(), .. arguments.Cast<object>()];
        try
        {
            return await Wait(database.ExecuteAsync("EVALSHA", Command(script.Hash), CommandFlags.DemandMaster)).ConfigureAwait(false);
        }
        catch (RedisServerException error) when (error.Message.StartsWith("NOSCRIPT", StringComparison.Ordinal))
        {
            return await Wait(database.ExecuteAsync("EVAL", Command(script.Text), CommandFlags.DemandMaster)).ConfigureAwait(false);
        }
    }

    public async ValueTask<T> Wait<T>(Task<T> reply)
    {
        onSent?.Invoke(reply);
        if (async)
        {
            await ((Task)reply).WaitAsync(timeout, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        else
        {
            Block(reply);
        }

        if (!reply.IsCompleted)
        {
            token.ThrowIfCancellationRequested();
            throw NoAnswer(timeout);
        }

        return reply.GetAwaiter().GetResult();
    }

    private void Block(Task reply)
    {
        try
        {
            // Unlike WaitAny, which would not throw, Wait is woken without the help of the thread pool.
            reply.Wait(timeout, token);
        }
        catch (AggregateException)
        {
            // The caller rethrows the fault itself, unwrapped.
        }
    }
}
