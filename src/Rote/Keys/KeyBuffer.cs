using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rote.Keys;

/// <summary>The bytes and held values of a key that is being written.</summary>
internal abstract class KeyBuffer
{
    internal const int FormBits = 4;

    private const int KeptBytes = 2048;
    private const int KeptHeld = 4096;

    private readonly byte[] _kept = new byte[KeptBytes];
    private byte[] _bytes;
    private Held[] _held = [];

    private protected KeyBuffer() => _bytes = _kept;

    internal int Length { get; private set; }

    internal int HeldCount { get; private set; }

    internal Span<byte> Bytes => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(_bytes), Length);

    internal Span<Held> HeldValues => _held.AsSpan(0, HeldCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Start(Form form, int typeId) => Append((typeId << FormBits) | (int)form);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Start<T>(Form form, int typeId, T bits)
    {
        ref byte start = ref Reserve(sizeof(int) + Unsafe.SizeOf<T>());
        Unsafe.WriteUnaligned(ref start, (typeId << FormBits) | (int)form);
        Unsafe.WriteUnaligned(ref Unsafe.Add(ref start, sizeof(int)), bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Append(int number) => Unsafe.WriteUnaligned(ref Reserve(sizeof(int)), number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Append(ReadOnlySpan<byte> bytes)
    {
        if (!bytes.IsEmpty)
        {
            bytes.CopyTo(Extend(bytes.Length));
        }
    }

    /// <summary>Adds bytes for the caller to fill in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<byte> Extend(int count) => MemoryMarshal.CreateSpan(ref Reserve(count), count);

    /// <summary>Corrects the count of the value that starts at <paramref name="start"/>, once it is known.</summary>
    internal void SetCount(int start, int count) => MemoryMarshal.Write(Bytes[(start + sizeof(int))..], count);

    internal void Hold<T>(int typeId, T value, IEqualityComparer<T> comparer, HeldBy by)
    {
        Start(Form.Held, typeId, comparer.GetHashCode(value!));
        if (HeldCount == _held.Length)
        {
            Array.Resize(ref _held, Math.Max(4, HeldCount * 2));
        }

        if (_held[HeldCount] is not Held<T> held)
        {
            _held[HeldCount] = held = new Held<T>();
        }

        held.Set(value, comparer, by);
        HeldCount++;
    }

    internal abstract ArgumentException Refuse(string reason);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected void Clear()
    {
        if (HeldCount != 0 || _bytes != _kept)
        {
            LetGo();
        }

        Length = 0;
    }

    private void LetGo()
    {
        foreach (Held held in HeldValues)
        {
            held.Clear();
        }

        HeldCount = 0;
        _held = _held.Length <= KeptHeld ? _held : [];
        MoveTo(_kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref byte Reserve(int count)
    {
        int start = Length;
        if (count > _bytes.Length - start)
        {
            Grow(count);
        }

        Length = start + count;
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_bytes), (uint)start);
    }

    private void Grow(int count)
    {
        long needed = (long)Length + count;
        if (needed > KeyLimits.MaxBytes)
        {
            throw Refuse(KeyLimits.TooLarge);
        }

        // Pages that are never written cost nothing, whereas each move copies everything so far.
        byte[] larger = ArrayPool<byte>.Shared.Rent((int)Math.Clamp(4L * _bytes.Length, needed, KeyLimits.MaxBytes));
        Bytes.CopyTo(larger);
        MoveTo(larger);
    }

    private void MoveTo(byte[] bytes)
    {
        if (_bytes != _kept)
        {
            ArrayPool<byte>.Shared.Return(_bytes);
        }

        _bytes = bytes;
    }
}
