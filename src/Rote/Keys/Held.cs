using Rote.Results;

namespace Rote.Keys;

/// <summary>Why a value is held beside a key's bytes and not written into them.</summary>
internal enum HeldBy : byte
{
    Reference,
    OwnEquality,
    Comparer,

    /// <summary>Its contents cannot be known, so a fresh object stands in for it and no other key matches.</summary>
    Nothing,
}

/// <summary>A value in a key that only an equality comparer can judge. A builder reuses these, so that a hit boxes nothing.</summary>
internal abstract class Held
{
    internal HeldBy By { get; private protected set; }

    internal abstract object? Value { get; }

    internal abstract object? Comparer { get; }

    /// <summary>Compares the values at one place of two keys whose bytes are equal.</summary>
    internal static bool AllMatch(ReadOnlySpan<Held> probe, ReadOnlySpan<Held> stored)
    {
        for (int index = 0; index < probe.Length; index++)
        {
            if (!probe[index].Matches(stored[index]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A lasting copy, which later changes to the caller's object do not reach.</summary>
    internal abstract Held Freeze();

    internal abstract void Clear();

    private protected abstract bool Matches(Held stored);
}

/// <inheritdoc/>
internal sealed class Held<T> : Held
{
    private T _value = default!;
    private IEqualityComparer<T>? _comparer;

    internal override object? Value => _value;

    internal override object? Comparer => _comparer;

    internal Held<T> Set(T value, IEqualityComparer<T> comparer, HeldBy by)
    {
        _value = value;
        _comparer = comparer;
        By = by;
        return this;
    }

    internal override Held Freeze() => new Held<T>().Set(By is HeldBy.OwnEquality or HeldBy.Comparer ? Snapshot() : _value, _comparer!, By);

    internal override void Clear()
    {
        _value = default!;
        _comparer = null;
    }

    private protected override bool Matches(Held stored) => stored is Held<T> other && _comparer!.Equals(_value, other._value);

    // An object that is changed after the call would otherwise equal itself, and find the result for its old state.
    // A copy serves only if the comparer takes it for the original: equality may rest on the identity of the object or of a part.
    private T Snapshot()
    {
        if (CopyPlan.NeverNeedsCopy<T>() || _value is null)
        {
            return _value;
        }

        object original = _value;
        foreach (CopyScope scope in (ReadOnlySpan<CopyScope>)[CopyScope.KeyState, CopyScope.KeySurface])
        {
            object copy = GraphCopier.Copy(original, scope);
            if (!ReferenceEquals(copy, original) && _comparer!.Equals(_value, (T)copy))
            {
                return (T)copy;
            }
        }

        return _value;
    }
}
