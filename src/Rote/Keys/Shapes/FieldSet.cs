using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rote.CompilerServices;

namespace Rote.Keys.Shapes;

/// <summary>The instance fields of a type, private and inherited ones included, base type first.</summary>
internal sealed class FieldSet : TypeFacts
{
    private static readonly TypeMap<FieldSet> Sets = new();

    /// <summary>The bytes of an instance that are known to belong to a listed field. Threads only ever set these, so they need no lock.</summary>
    private bool[]? _listedBytes;

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "HidesState finds the fields that have no metadata.")]
    private FieldSet(Type type)
        : base(type)
    {
        FrameworkFields.Preserve();
        FieldInfo[] declared = [.. type.Lineage().Reverse().SelectMany(level => level.GetFields(Reflect.Declared))];
        CacheSlots = Array.FindAll(declared, field => field.FieldType == typeof(InstanceSlot));
        All = [.. declared.Except(CacheSlots)];
        BesideItems = Array.FindAll(All, field => !(field.DeclaringType!.IsFramework() && field.DeclaringType!.IsAssignableTo(typeof(IEnumerable))));
        HasPointers = Array.Exists(All, field => field.FieldType.IsPointer || field.FieldType.IsFunctionPointer);
        IsBuffer = type.IsValueType && !HasPointers && declared is [FieldInfo only] && type.Size() > only.FieldType.Size();
    }

    /// <summary>Every field but the <see cref="CacheSlots"/>.</summary>
    internal FieldInfo[] All { get; }

    /// <summary><see cref="All"/>, without the storage of a framework collection that the type derives from.</summary>
    internal FieldInfo[] BesideItems { get; }

    /// <summary>The fields that hold per-instance caches, which are no part of a value.</summary>
    internal FieldInfo[] CacheSlots { get; }

    internal bool HasPointers { get; }

    /// <summary>An inline array or a fixed buffer: its one field is only the first element.</summary>
    internal bool IsBuffer { get; }

    internal static FieldSet Of(Type type) => Sets.TryGet(type, out FieldSet? set) ? set : Sets.Add(new FieldSet(type));

    /// <summary>The name that a field has in source: that of its property or parameter where the compiler made it.</summary>
    internal static string NameOf(FieldInfo field) => field.Name is ['<', .. string rest] && rest.IndexOf('>') is > 0 and int end ? rest[..end] : field.Name;

    /// <summary>Whether a value holds something that reading <see cref="All"/> would overlook.</summary>
    internal bool HidesState(object value) => IsBuffer || HasPointers || (!RuntimeFeature.IsDynamicCodeSupported && HasUnlistedField(value));

    // Native AOT drops the metadata of fields without saying so. Blanking the listed fields of a clone shows whether anything is left.
    private bool HasUnlistedField(object value)
    {
        ReadOnlySpan<byte> bytes = ObjectMemory.Bytes(value);
        bool[] listed = _listedBytes ??= new bool[bytes.Length];
        int index = 0;
        while (index < bytes.Length && (listed[index] || bytes[index] == 0))
        {
            index++;
        }

        if (index == bytes.Length)
        {
            return false;
        }

        object blank = ObjectMemory.Clone(value);
        byte[] before = ObjectMemory.Bytes(blank).ToArray();
        foreach (FieldInfo field in All.Concat(CacheSlots))
        {
            field.SetValue(blank, null);
        }

        ReadOnlySpan<byte> after = ObjectMemory.Bytes(blank);
        for (index = 0; index < after.Length; index++)
        {
            if (before[index] != 0 && after[index] == 0)
            {
                listed[index] = true;
            }
        }

        // What is left of a struct may be padding, which an Equals that the compiler wrote ignores.
        return after.ContainsAnyExcept((byte)0)
            && (!Type.IsValueType || All.Length == 0 || (TypeShape.Of(value).Kind == ShapeKind.Members && !blank.Equals(ObjectMemory.DefaultOf(Type))));
    }
}
