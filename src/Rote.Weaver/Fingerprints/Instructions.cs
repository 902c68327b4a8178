namespace Rote.Weaver.Fingerprints;

/// <summary>Undoes IL's short forms, whose use depends on distances and on how many locals come before.</summary>
internal static class Instructions
{
    internal static (string Operation, object? Operand) Normalize(Instruction instruction, MethodBody body)
    {
        string name = instruction.OpCode.Name;
        return instruction.OpCode.Code switch
        {
            >= Code.Ldloc_0 and <= Code.Ldloc_3 => ("ldloc", body.Variables[instruction.OpCode.Code - Code.Ldloc_0]),
            >= Code.Stloc_0 and <= Code.Stloc_3 => ("stloc", body.Variables[instruction.OpCode.Code - Code.Stloc_0]),
            _ => (name.EndsWith(".s", StringComparison.Ordinal) ? name[..^2] : name, (instruction.Operand as ParameterDefinition)?.Index ?? instruction.Operand),
        };
    }
}
