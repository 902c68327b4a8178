namespace Rote.Weaver;

/// <summary>Keeps a record's caches out of its <c>with</c> copies, which would otherwise hold the original alive.</summary>
internal static class RecordCopies
{
    internal static void DropSlots(TypeDefinition type)
    {
        if (!type.HasFields || !type.Fields.Any(field => field.FieldType.IsRuntimeType("InstanceSlot")))
        {
            return;
        }

        foreach (MethodDefinition copier in type.Methods.Where(method => method is { IsConstructor: true, Parameters: [var original] } && original.ParameterType.GetElementType() == type))
        {
            // The compiler writes "this.slot = original.slot" as ldarg.0, ldarg.1, ldfld, stfld.
            foreach (Instruction load in copier.Body.Instructions.Where(instruction =>
                instruction.OpCode == OpCodes.Ldfld && ((FieldReference)instruction.Operand).FieldType.IsRuntimeType("InstanceSlot") && instruction.Next.OpCode == OpCodes.Stfld))
            {
                foreach (Instruction part in (Instruction[])[load.Previous.Previous, load.Previous, load, load.Next])
                {
                    (part.OpCode, part.Operand) = (OpCodes.Nop, null);
                }
            }
        }
    }
}
