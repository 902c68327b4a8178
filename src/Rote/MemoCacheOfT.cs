using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Rote.Caching;
using Rote.CompilerServices;
using Rote.Functions;
using Rote.Keys;
using Rote.Keys.Reading;

namespace Rote;

/// <summary>
/// A cache for a block of code. Keys follow the same rules as a memoized function's arguments, and concurrent calls with
/// equal keys compute once. Tags name the key as <c>{key}</c>.
/// </summary>
/// <typeparam name="TKey">Everything that the result depends on.</typeparam>
/// <typeparam name="TValue">The result, without its task.</typeparam>
public sealed class MemoCache<[DynamicallyAccessedMembers(Memo.Fields)] TKey, [DynamicallyAccessedMembers(Memo.Fields)] TValue> : MemoCache
{
    private const string KeyName = "key";

    // Exactly one table is set, by the type of the key.
    private readonly MemoTable<Scalar<TKey>, TValue>? _scalars;
    private readonly MemoTable<Text, TValue>? _texts;
    private readonly MemoTable<PackedKey, TValue>? _packed;
    private readonly MemoFunction _function;
    private readonly TagTemplates? _tags;

    /// <summary>Makes an empty cache. The options are copied.</summary>
    /// <exception cref="ArgumentException">The options make no sense, or <typeparamref name="TValue"/> cannot be memoized.</exception>
    public MemoCache(MemoOptions? options = null)
    {
        _function = FunctionRules.Describe(
            Literals.NameOf(GetType()), nameof(MemoCache), [KeyName], [KeyName], [typeof(TKey)], typeof(TValue), MemoTraits.None, options, mayBeAsync: true);
        _tags = TagTemplates.For(_function, [typeof(TKey)]);
        if (IsScalar)
        {
            _scalars = Adopt(new MemoTable<Scalar<TKey>, TValue>(_function, this, Realm.Process));
        }
        else if (typeof(TKey) == typeof(string))
        {
            _texts = Adopt(new MemoTable<Text, TValue>(_function, this, Realm.Process));
        }
        else
        {
            _packed = Adopt(new MemoTable<PackedKey, TValue>(_function, this, Realm.Process));
        }
    }

    private static bool IsScalar => typeof(TKey).IsValueType && Scalars.Includes<TKey>();

    /// <summary>Returns the result stored for a key, or computes and stores it.</summary>
    /// <exception cref="InvalidOperationException">The cache has a <see cref="MemoOptions.Timeout"/>, which only async code can honour.</exception>
    public TValue GetOrAdd(TKey key, Func<TKey, TValue> compute)
    {
        ArgumentNullException.ThrowIfNull(compute);
        return TryGet(ref key, out TValue? hit, out PackedKey packed) ? hit
            : Call(key, packed, compute, static (call, _) => call.State(call.Key));
    }

    /// <summary>
    /// Returns the result stored for a key, or computes and stores it. <paramref name="state"/> is not in the key:
    /// it lets <paramref name="compute"/> be a static lambda, so that a hit allocates no closure.
    /// </summary>
    /// <exception cref="InvalidOperationException">The cache has a <see cref="MemoOptions.Timeout"/>, which only async code can honour.</exception>
    public TValue GetOrAdd<TState>(TKey key, Func<TKey, TState, TValue> compute, TState state)
    {
        ArgumentNullException.ThrowIfNull(compute);
        return TryGet(ref key, out TValue? hit, out PackedKey packed) ? hit
            : Call(key, packed, (compute, state), static (call, _) => call.State.compute(call.Key, call.State.state));
    }

    /// <summary>
    /// Returns the result stored for a key, or computes and stores it. <paramref name="ct"/> releases this caller only;
    /// the token that <paramref name="compute"/> gets fires when every caller has cancelled.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<TValue> GetOrAddAsync(TKey key, Func<TKey, CancellationToken, ValueTask<TValue>> compute, CancellationToken ct = default)
    {
        ArgumentNullException.ThrowIfNull(compute);
        return TryGet(ref key, out TValue? hit, out PackedKey packed) ? new(hit)
            : CallAsync(key, packed, compute, static (call, token) => call.State(call.Key, token), ct);
    }

    /// <inheritdoc cref="GetOrAddAsync(TKey, Func{TKey, CancellationToken, ValueTask{TValue}}, CancellationToken)"/>
    public ValueTask<TValue> GetOrAddAsync(TKey key, Func<TKey, CancellationToken, Task<TValue>> compute, CancellationToken ct = default)
    {
        ArgumentNullException.ThrowIfNull(compute);
        return TryGet(ref key, out TValue? hit, out PackedKey packed) ? new(hit)
            : CallAsync(key, packed, compute, static (call, token) => new(call.State(call.Key, token)), ct);
    }

    /// <summary>Returns the result stored for a key, or computes and stores it. <paramref name="state"/> is not in the key.</summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<TValue> GetOrAddAsync<TState>(
        TKey key, Func<TKey, TState, CancellationToken, ValueTask<TValue>> compute, TState state, CancellationToken ct = default)
    {
        ArgumentNullException.ThrowIfNull(compute);
        return TryGet(ref key, out TValue? hit, out PackedKey packed) ? new(hit)
            : CallAsync(key, packed, (compute, state), static (call, token) => call.State.compute(call.Key, call.State.state, token), ct);
    }

    /// <summary>Returns the result stored for a key, or computes and stores it. <paramref name="state"/> is not in the key.</summary>
    public ValueTask<TValue> GetOrAddAsync<TState>(
        TKey key, Func<TKey, TState, CancellationToken, Task<TValue>> compute, TState state, CancellationToken ct = default)
    {
        ArgumentNullException.ThrowIfNull(compute);
        return TryGet(ref key, out TValue? hit, out PackedKey packed) ? new(hit)
            : CallAsync(key, packed, (compute, state), static (call, token) => new(call.State.compute(call.Key, call.State.state, token)), ct);
    }

    /// <summary>The entry of a key, to read, set or remove.</summary>
    public MemoEntry<TValue> For(TKey key)
    {
        string[]? tags = _tags?.Render(ValueTuple.Create(key));
        if (_packed is null)
        {
            return IsScalar ? _scalars!.For(new(key), tags) : _texts!.For(AsText(key), tags);
        }

        var writer = new KeyWriter(_function);
        try
        {
            writer.Write(Arguments.Materialize(key, _function, KeyName));
            return _packed.For(writer.Freeze(), tags);
        }
        finally
        {
            writer.Dispose();
        }
    }

    private static Text AsText(TKey key) => InlineParts.Of<TKey, Text>(key);

    /// <summary>On a miss, gives the key to store in <paramref name="packed"/> unless it is stored inline.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryGet(ref TKey key, [MaybeNullWhen(false)] out TValue hit, out PackedKey packed)
    {
        packed = default;
        if (IsScalar)
        {
            var scalar = new Scalar<TKey>(key);
            return _scalars!.TryGet(ref scalar, out hit);
        }

        if (!typeof(TKey).IsValueType && _texts is not null)
        {
            Text text = AsText(key);
            return _texts.TryGet(ref text, out hit);
        }

        // Copies keep the callers' variables in registers on the paths above.
        TKey seen = key;
        bool found = TryGetPacked(ref seen, out TValue? value, out PackedKey frozen);
        (key, hit, packed) = (seen, value, frozen);
        return found;
    }

    private bool TryGetPacked(ref TKey key, [MaybeNullWhen(false)] out TValue hit, out PackedKey frozen)
    {
        key = Arguments.Materialize(key, _function, KeyName);
        var writer = new KeyWriter(_function);
        try
        {
            writer.Write(key);
            bool found = _packed!.TryGet(ref writer, out hit);
            frozen = found ? default : writer.Freeze();
            return found;
        }
        finally
        {
            writer.Dispose();
        }
    }

    private TValue Call<TState>(TKey key, PackedKey packed, TState state, Func<(TKey Key, TState State), CancellationToken, TValue> body)
    {
        if (_function.Options.Timeout > TimeSpan.Zero)
        {
            throw new InvalidOperationException($"{Name}: Timeout cannot interrupt synchronous code. Call GetOrAddAsync, or remove Timeout.");
        }

        Func<(TKey, TState), string[]>? tags = Tags<TState>();
        return IsScalar ? _scalars!.Call(new(key), (key, state), body, tags)
            : _texts is not null ? _texts.Call(AsText(key), (key, state), body, tags)
            : _packed!.Call(packed, (_packed.Own(key), state), body, tags);
    }

    private ValueTask<TValue> CallAsync<TState>(
        TKey key, PackedKey packed, TState state, Func<(TKey Key, TState State), CancellationToken, ValueTask<TValue>> body, CancellationToken token)
    {
        Func<(TKey, TState), string[]>? tags = Tags<TState>();
        return IsScalar ? _scalars!.CallAsync(new(key), (key, state), body, tags, token)
            : _texts is not null ? _texts.CallAsync(AsText(key), (key, state), body, tags, token)
            : _packed!.CallAsync(packed, (Arguments.Detach(key), state), body, tags, token);
    }

    private Func<(TKey, TState), string[]>? Tags<TState>() => _tags is null ? null : call => _tags.Render(call);
}
