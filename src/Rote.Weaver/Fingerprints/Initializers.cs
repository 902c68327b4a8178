namespace Rote.Weaver.Fingerprints;

/// <summary>Picks a field's initializer out of the constructors, where the compiler puts it among those of unrelated fields.</summary>
internal static class Initializers
{
    internal static IEnumerable<(MethodDefinition Constructor, Instruction[] Code)> Of(FieldDefinition field)
    {
        TypeDefinition type = field.DeclaringType;
        IEnumerable<MethodDefinition> constructors = type.Methods.Where(method => method.IsConstructor && method.IsStatic == field.IsStatic && method.HasBody);
        if (field.IsStatic && !type.IsBeforeFieldInit)
        {
            // A static constructor that the user wrote may fill the field in any way.
            return constructors.Select(constructor => (constructor, constructor.Body.Instructions.ToArray()));
        }

        // Each constructor repeats the initializers, so one is enough. Those that read arguments say nothing of the code.
        return constructors
            .Select(constructor => Assignments(constructor).Where(code => code.Any(part => Names(part, field)) && !code.Skip(1).Any(ReadsArgument))
                .Select(code => (constructor, code)).ToArray())
            .FirstOrDefault(found => found.Length > 0) ?? [];
    }

    /// <summary>Cuts a constructor after each assignment to a field of its type that is not part of a larger expression.</summary>
    private static IEnumerable<Instruction[]> Assignments(MethodDefinition constructor)
    {
        var code = new List<Instruction>();
        OpCode store = constructor.IsStatic ? OpCodes.Stsfld : OpCodes.Stfld;
        foreach (Instruction instruction in constructor.Body.Instructions.Where(instruction => instruction.OpCode != OpCodes.Nop))
        {
            if (!constructor.IsStatic && instruction.OpCode == OpCodes.Call && instruction.Operand is MethodReference { Name: ".ctor" } next
                && (next.DeclaringType.FullName == constructor.DeclaringType.BaseType.FullName))
            {
                // What follows the call of the base constructor may still set the field, without its arguments.
                code.Clear();
                continue;
            }

            code.Add(instruction);
            if (instruction.OpCode == store && instruction.Previous.OpCode != OpCodes.Dup
                && ((FieldReference)instruction.Operand).DeclaringType.GetElementType() == constructor.DeclaringType)
            {
                yield return [.. code];
                code.Clear();
            }
        }

        yield return [.. code];
    }

    private static bool Names(Instruction instruction, FieldDefinition field) =>
        instruction.OpCode.Code is Code.Stsfld or Code.Stfld or Code.Ldsflda or Code.Ldflda
        && instruction.Operand is FieldReference other && other.Name == field.Name && other.DeclaringType.GetElementType() == field.DeclaringType;

    private static bool ReadsArgument(Instruction instruction) =>
        instruction.OpCode.Code is Code.Ldarg_1 or Code.Ldarg_2 or Code.Ldarg_3 || instruction.Operand is ParameterDefinition;
}
