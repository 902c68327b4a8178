using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rote.CompilerServices;
using Rote.Keys.Rules;
using Rote.Keys.Shapes;

namespace Rote.Keys;

/// <summary>
/// Walks an argument, hands each value to its rule, and enforces the limits.
/// Each thread keeps a chain of builders and takes the first that is idle, since user code that runs
/// during the walk (<c>GetHashCode</c>, an enumerator) may itself call a memoized function.
/// </summary>
/// <remarks>
/// The methods named <c>Open</c> write a value except for its trailing bytes, which they return as a view of
/// the value's own memory. The caller appends them, or borrows them to spare the copy.
/// </remarks>
internal sealed class KeyBuilder : KeyBuffer
{
    private const int UncheckedDepth = 4;

    [ThreadStatic]
    private static KeyBuilder? _first;

    private KeyBuilder? _next;
    private MemoFunction? _function;
    private bool _isRented;
    private int _parts;
    private int _depth;
    private long _elements;
    private int _objects;

    /// <summary>Whether no body will see this part, so that its lazy sequences may be used up.</summary>
    internal bool EnumeratesLazies { get; private set; }

    /// <summary>Whether the walk is in the fields of a custom collection, which may lead back to the collection.</summary>
    internal bool IsBesideItems { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static KeyBuilder Rent(MemoFunction? function)
    {
        KeyBuilder? builder = _first;
        if (builder is null || builder._isRented)
        {
            builder = FindIdle();
        }

        builder._isRented = true;
        builder._function = function;
        builder._parts = 0;
        return builder;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Return()
    {
        Clear();
        _function = null;
        _isRented = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void BeginPart(bool enumeratesLazies = false)
    {
        _parts++;
        _depth = 0;
        _elements = 0;
        _objects = 0;
        IsBesideItems = false;
        EnumeratesLazies = enumeratesLazies;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Write<T>(T value) => Append(Open(value));

    internal void Write(object? value, Type declared) => Append(Open(value, declared));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<byte> Open<T>(T value)
    {
        if (!typeof(T).IsValueType)
        {
            return value is string text ? OpenText(TypeId<string>.Value, text)
                : _depth <= UncheckedDepth && value is not null && value.GetType() == typeof(T) ? KeyRules.ForExactly(value).OpenObject(this, value)
                : Open(value, typeof(T));
        }

        if (Scalars.IsBits<T>())
        {
            Start(Form.Bits, TypeId<T>.Value, value);
            return default;
        }

        return KeyRules.ForStruct<T>.Rule is { } rule ? rule.Open(this, value) : Open(value, typeof(T));
    }

    internal ReadOnlySpan<byte> Open(object? value, Type declared)
    {
        if (value is null)
        {
            Start(Form.Absent, 0);
            return default;
        }

        if (_depth > UncheckedDepth && !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            WriteOnSpareStack(value, declared);
            return default;
        }

        TypeShape shape = TypeShape.Of(value);
        KeyRule rule = shape.IsEnumerableObject && declared.IsBareSequence() ? LazyRule.Instance : shape.Rule;
        return rule.OpenObject(this, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<byte> OpenText(int typeId, string text)
    {
        Start(Form.Text, typeId, text.Length);
        return MemoryMarshal.AsBytes(text.AsSpan());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<byte> OpenFlat(int typeId, int elementId, int count, int elementSize, ref byte first)
    {
        CountElements(count);
        long length = (long)count * elementSize;
        if (_depth >= KeyLimits.MaxDepth || length > KeyLimits.MaxBytes)
        {
            ThrowRefusal(_depth >= KeyLimits.MaxDepth ? KeyLimits.TooDeep : KeyLimits.TooLarge);
        }

        Start(Form.Flat, typeId, count);
        Append(elementId);
        return MemoryMarshal.CreateReadOnlySpan(ref first, (int)length);
    }

    /// <summary>Writes a value whose contents cannot be known, so that the key equals no other.</summary>
    internal void WriteUnmatchable(Type type) => Hold(TypeIds.Of(type), new object(), ReferenceEqualityComparer.Instance, HeldBy.Nothing);

    /// <summary>Says that the next value qualifies the one after it.</summary>
    internal void StartNote() => Start(Form.Note, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Descend(int levels = 1)
    {
        if ((_depth += levels) > KeyLimits.MaxDepth)
        {
            ThrowRefusal(KeyLimits.TooDeep);
        }
    }

    internal void Ascend(int levels = 1) => _depth -= levels;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void CountElements(int count)
    {
        if ((_elements += count) > KeyLimits.MaxElements)
        {
            ThrowRefusal(KeyLimits.TooMany);
        }
    }

    /// <summary>Records that share their members can unfold exponentially with no collection among them.</summary>
    internal void CountObject()
    {
        if (++_objects > KeyLimits.MaxElements)
        {
            ThrowRefusal(KeyLimits.TooMany);
        }
    }

    internal override ArgumentException Refuse(string reason) => KeyLimits.Refuse(_function, _function?.KeyNames.ElementAtOrDefault(_parts - 1), reason);

    private static KeyBuilder FindIdle()
    {
        KeyBuilder builder = _first ??= new KeyBuilder();
        while (builder._isRented)
        {
            builder = builder._next ??= new KeyBuilder();
        }

        return builder;
    }

    private void ThrowRefusal(string reason) => throw Refuse(reason);

    private void WriteOnSpareStack(object value, Type declared) => SpareStack.Run(() => Write(value, declared));
}
