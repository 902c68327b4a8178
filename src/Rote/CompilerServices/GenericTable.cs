using System.ComponentModel;
using Rote.Caching;
using Rote.Results;
using Rote.Stores;

namespace Rote.CompilerServices;

/// <summary>
/// The cache of a generic method whose result type varies. For generated code.
/// Results are stored as objects, so that one bound covers all instantiations; the key holds the type arguments.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GenericTable
{
    private readonly MemoTable<PackedKey, object?> _table;

    internal GenericTable(MemoTable<PackedKey, object?> table) => _table = table;

    /// <inheritdoc cref="MemoTable{TKey, TValue}.TryGet"/>
    public bool TryGet<T>(scoped ref KeyWriter key, out T value)
    {
        bool isHit = _table.TryGet(ref key, out object? stored);
        value = isHit ? (T)stored! : default!;
        return isHit;
    }

    /// <inheritdoc cref="MemoTable{TKey, TValue}.TryGetTask"/>
    public bool TryGetTask<T>(scoped ref KeyWriter key, out Task<T> task)
    {
        if (!_table.TryHit(ref key, out object? stored, out EntryDetails? details))
        {
            task = null!;
            return false;
        }

        if (details?.Task is not Task<T> typed)
        {
            typed = Task.FromResult((T)stored!);
            details?.Task = typed;
        }

        task = typed;
        return true;
    }

    /// <inheritdoc cref="MemoTable{TKey, TValue}.Call"/>
    public T Call<TArgs, T>(PackedKey key, TArgs args, Func<TArgs, CancellationToken, T> body, Func<TArgs, string[]>? tags = null, CancellationToken token = default) =>
        (T)_table.Call(
            key,
            new ErasedCall<TArgs, T, T>(_table.Function, args, body, tags),
            static (call, token) => ResultRules.Materialize(call.Body(call.Args, token), call.Function),
            tags is null ? null : static call => call.Tags!(call.Args),
            token)!;

    /// <inheritdoc cref="MemoTable{TKey, TValue}.CallAsync"/>
    public async ValueTask<T> CallAsync<TArgs, T>(
        PackedKey key, TArgs args, Func<TArgs, CancellationToken, ValueTask<T>> body, Func<TArgs, string[]>? tags = null, CancellationToken token = default) =>
        (T)(await _table.CallAsync(
            key,
            new ErasedCall<TArgs, ValueTask<T>, T>(_table.Function, args, body, tags),
            static async (call, token) => ResultRules.Materialize(await call.Body(call.Args, token).ConfigureAwait(false), call.Function),
            tags is null ? null : static call => call.Tags!(call.Args),
            token).ConfigureAwait(false))!;

    /// <inheritdoc cref="MemoTable.Own"/>
    public T Own<T>(T argument) => _table.Own(argument);

    /// <inheritdoc cref="MemoTable{TKey, TValue}.For"/>
    public MemoEntry<T> For<T>(PackedKey key, string[]? tags = null) => new(new EntryAccess<PackedKey, object?, T>(_table, key, tags));

    private readonly record struct ErasedCall<TArgs, TReturn, T>(
        MemoFunction Function, TArgs Args, Func<TArgs, CancellationToken, TReturn> Body, Func<TArgs, string[]>? Tags) : IErasedCall
    {
        public object? Arguments => Args;

        public ResultCodec<object?> Codec => ResultCodec<object?, T>.Instance;
    }
}
