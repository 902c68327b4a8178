using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rote.Keys;
using Rote.Keys.Rules;
using Rote.Keys.Shapes;

namespace Rote.CompilerServices;

/// <summary>
/// Builds a key part by part, in pooled memory. For generated code.
/// The contents of up to two long strings or flat collections are borrowed, and copied only by <see cref="Freeze"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct KeyWriter : IKeyProbe<PackedKey>
{
    private const int LeastBorrowed = 64;

    private KeyBuilder _builder;

    // The key is the builder's bytes, with each borrowed run spliced in at its offset.
    private ReadOnlySpan<byte> _first;
    private ReadOnlySpan<byte> _second;
    private int _firstOffset;
    private int _secondOffset;

    /// <summary>Starts a key for a call of <paramref name="function"/>, which errors will name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KeyWriter(MemoFunction function) => _builder = KeyBuilder.Rent(function);

    /// <inheritdoc/>
    public readonly int Hash
    {
        get
        {
            ulong state = KeyHash.Mix(KeyHash.Seed, _builder.Bytes);
            return KeyHash.Finish(_first.IsEmpty ? state : MixBorrowed(state));
        }
    }

    private readonly int Length => _builder.Length + _first.Length + _second.Length;

    /// <summary>Writes an argument by the rule for its run-time type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write<T>(T value)
    {
        _builder.BeginPart();
        Take(_builder.Open(value));
    }

    /// <summary>Writes what a key function returned. No body sees it, so lazy sequences in it are enumerated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteComputed<T>(T value)
    {
        _builder.BeginPart(enumeratesLazies: true);
        Take(_builder.Open(value));
    }

    /// <summary>Writes a span, whose memory must outlive the writer.</summary>
    public void WriteSpan<T>(scoped ReadOnlySpan<T> items)
    {
        _builder.BeginPart();
        Take(SpanItems<T>.Writer.Open(_builder, MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetReference(items), items.Length)));
    }

    /// <summary>Writes an argument that a comparer judges. The comparer is never given null.</summary>
    public void WriteBy<T>(T value, IEqualityComparer<T> comparer)
    {
        if (value is null)
        {
            Write(value);
            return;
        }

        _builder.BeginPart();
        _builder.Hold(TypeId<T>.Value, value, comparer, HeldBy.Comparer);
    }

    /// <summary>Writes a string that a comparison judges.</summary>
    public void WriteText(string? value, StringComparison comparison)
    {
        if (value is null || comparison == StringComparison.Ordinal)
        {
            Write(value);
            return;
        }

        _builder.BeginPart();
        TextComparisons.Write(_builder, value, comparison);
    }

    /// <summary>Writes a type argument. These come first, and are not named parts.</summary>
    public readonly void WriteType(Type type) => _builder.Start(Form.TypeArgument, TypeIds.Of(type));

    /// <inheritdoc/>
    public readonly bool Matches(in PackedKey stored)
    {
        // One read, in case another thread is replacing the stored key.
        PackedKey key = stored;
        return key.TryRead(out ReadOnlySpan<byte> bytes, out Held[]? held)
            && bytes.Length == Length
            && (_first.IsEmpty ? StartsWith(bytes, _builder.Bytes) : MatchesBorrowed(bytes))
            && (held is null || Held.AllMatch(_builder.HeldValues, held));
    }

    /// <summary>Copies the key so that it can be stored.</summary>
    public readonly PackedKey Freeze()
    {
        byte[] data = PackedKey.Allocate(Length, Hash, out Span<byte> bytes);
        ReadOnlySpan<byte> own = _builder.Bytes;
        Put(ref bytes, own[.._firstOffset]);
        Put(ref bytes, _first);
        Put(ref bytes, own[_firstOffset.._secondOffset]);
        Put(ref bytes, _second);
        Put(ref bytes, own[_secondOffset..]);
        return new PackedKey(data, _builder.HeldValues);
    }

    /// <summary>Gives back the writer's memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Dispose()
    {
        _builder?.Return();
        _builder = null!;
    }

    private static void Put(scoped ref Span<byte> target, scoped ReadOnlySpan<byte> run)
    {
        run.CopyTo(target);
        target = target[run.Length..];
    }

    // Most runs are a header or a few small parts, which two overlapping reads compare sooner than a call would.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool StartsWith(scoped ReadOnlySpan<byte> stored, scoped ReadOnlySpan<byte> run) =>
        run.Length is >= sizeof(long) and <= 2 * sizeof(long)
            ? MemoryMarshal.Read<long>(stored) == MemoryMarshal.Read<long>(run)
                && MemoryMarshal.Read<long>(stored[(run.Length - sizeof(long))..]) == MemoryMarshal.Read<long>(run[^sizeof(long)..])
            : stored.StartsWith(run);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Skip(scoped ref ReadOnlySpan<byte> stored, scoped ReadOnlySpan<byte> run)
    {
        bool isEqual = run.IsEmpty || StartsWith(stored, run);
        stored = stored[run.Length..];
        return isEqual;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(ReadOnlySpan<byte> rest)
    {
        if (rest.Length < LeastBorrowed || !_second.IsEmpty)
        {
            _builder.Append(rest);
        }
        else if (_first.IsEmpty)
        {
            _first = rest;
            _firstOffset = _secondOffset = _builder.Length;
        }
        else
        {
            _second = rest;
            _secondOffset = _builder.Length;
        }
    }

    private readonly ulong MixBorrowed(ulong state)
    {
        state = KeyHash.MixLong(state, _first);
        return _second.IsEmpty ? state : KeyHash.MixLong(state, _second);
    }

    private readonly bool MatchesBorrowed(ReadOnlySpan<byte> stored)
    {
        ReadOnlySpan<byte> own = _builder.Bytes;
        return Skip(ref stored, own[.._firstOffset]) && Skip(ref stored, _first)
            && Skip(ref stored, own[_firstOffset.._secondOffset]) && Skip(ref stored, _second)
            && Skip(ref stored, own[_secondOffset..]);
    }
}
