using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rote.Keys.Shapes;

/// <summary>Reaches the memory of an object or a boxed struct, for when its type is not known at compile time.</summary>
internal static class ObjectMemory
{
    private static readonly TypeMap<Layout> Layouts = new();

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    internal static extern object Clone(object value);

    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = "A boxed instance of the type exists already.")]
    internal static object DefaultOf(Type valueType) => RuntimeHelpers.GetUninitializedObject(valueType);

    /// <summary>The bytes of all its fields, and any padding between them.</summary>
    internal static ReadOnlySpan<byte> Bytes(object value) => Bytes(value, LayoutOf(value).Size);

    internal static ReadOnlySpan<byte> Bytes(object value, int size) => MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<FirstByte>(value).Value, size);

    internal static bool HoldsReferences(object value) => LayoutOf(value).HoldsReferences;

    private static Layout LayoutOf(object value) => Layouts.TryGet(value.GetType(), out Layout? layout) ? layout : Layouts.Add(new Layout(value));

    private sealed class FirstByte
    {
        internal byte Value = 1;
    }

    private sealed class Layout(object sample) : TypeFacts(sample.GetType())
    {
        internal int Size { get; } = sample is ValueType ? sample.GetType().Size() : MeasureFields(sample);

        internal bool HoldsReferences { get; } = !CanPin(sample);

        // No API gives the size of a class, but the allocator counts it, with a header of two words.
        [SuppressMessage("Usage", "CA1816", Justification = "A clone must not release what the original owns.")]
        private static int MeasureFields(object sample)
        {
            long least = int.MaxValue;
            for (int attempt = 0; attempt < 3; attempt++)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                GC.SuppressFinalize(Clone(sample));
                least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
            }

            return (int)least - (2 * IntPtr.Size);
        }

        // The runtime pins exactly the objects that hold no references.
        private static bool CanPin(object sample)
        {
            try
            {
                GCHandle.Alloc(sample, GCHandleType.Pinned).Free();
                return true;
            }
            catch (ArgumentException)
            {
                return false;
            }
        }
    }
}
