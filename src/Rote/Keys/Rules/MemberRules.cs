using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

/// <summary>Writes each field by its own rule, through a method emitted for the type.</summary>
internal sealed class CompiledMemberRule<T>(FieldSet fields) : KeyRule<T>
{
    private readonly int _id = TypeIds.Of(fields.Type);
    private readonly int _count = fields.BesideItems.Length;
    private readonly Action<KeyBuilder, T> _writeFields = Compile(fields);

    internal override ReadOnlySpan<byte> Open(KeyBuilder builder, T value)
    {
        builder.Descend();
        builder.Start(Form.Members, _id, _count);
        _writeFields(builder, value);
        builder.Ascend();
        return default;
    }

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value)
    {
        builder.CountObject();
        return Open(builder, (T)value);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2060", Justification = "KeyBuilder.Write asks nothing of its type argument.")]
    private static Action<KeyBuilder, T> Compile(FieldSet fields)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            throw new PlatformNotSupportedException();
        }

        MethodInfo write = typeof(KeyBuilder).GetMethod(nameof(KeyBuilder.Write), 1, Reflect.Declared, [Type.MakeGenericMethodParameter(0)])!;

        // The unused first parameter makes a closed delegate, which is called without shuffling arguments.
        var method = new DynamicMethod("WriteFields", null, [typeof(object), typeof(KeyBuilder), typeof(T)], typeof(KeyBuilder).Module, skipVisibility: true);
        ILGenerator il = method.GetILGenerator();
        foreach (FieldInfo field in fields.BesideItems)
        {
            il.Emit(OpCodes.Ldarg_1);
            il.Emit(OpCodes.Ldarg_2);
            il.Emit(OpCodes.Ldfld, field);
            il.Emit(OpCodes.Call, write.MakeGenericMethod(field.FieldType));
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Action<KeyBuilder, T>>(fields);
    }
}

/// <summary>Writes each field by its own rule, through reflection, unless the value holds more than its listed fields.</summary>
internal sealed class ReflectedMemberRule(FieldSet fields) : KeyRule
{
    private readonly int _id = TypeIds.Of(fields.Type);

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value)
    {
        if (fields.HidesState(value))
        {
            WriteUnlisted(builder, value);
            return default;
        }

        if (!fields.Type.IsValueType)
        {
            builder.CountObject();
        }

        builder.Descend();
        builder.Start(Form.Members, _id, fields.BesideItems.Length);
        foreach (FieldInfo field in fields.BesideItems)
        {
            builder.Write(field.GetValue(value), field.FieldType);
        }

        builder.Ascend();
        return default;
    }

    // Without references, equal bytes are equal values. Padding can only cause a miss.
    private void WriteUnlisted(KeyBuilder builder, object value)
    {
        if (ObjectMemory.HoldsReferences(value))
        {
            builder.WriteUnmatchable(fields.Type);
            return;
        }

        ReadOnlySpan<byte> bytes = ObjectMemory.Bytes(value);
        builder.Start(Form.Raw, _id, bytes.Length);
        builder.Append(bytes);
    }
}
