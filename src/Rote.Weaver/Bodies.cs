namespace Rote.Weaver;

/// <summary>Moves and replaces method bodies, together with their debug information.</summary>
internal static class Bodies
{
    /// <summary>Marks a method that the runtime itself suspends, with no state machine.</summary>
    private const MethodImplAttributes RuntimeAsync = (MethodImplAttributes)0x2000;

    /// <summary>Moves a body between methods of one signature. IL names arguments and type parameters by position, so it stays valid.</summary>
    internal static void Move(MethodDefinition from, MethodDefinition to)
    {
        MethodBody source = from.Body;
        var target = new MethodBody(to) { InitLocals = source.InitLocals, MaxStackSize = source.MaxStackSize };
        to.Body = target;
        Copy(source.Variables, target.Variables);
        Copy(source.Instructions, target.Instructions);
        Copy(source.ExceptionHandlers, target.ExceptionHandlers);
        Copy(from.DebugInformation.SequencePoints, to.DebugInformation.SequencePoints);
        Copy(from.CustomDebugInformations, to.CustomDebugInformations);
        to.DebugInformation.Scope = from.DebugInformation.Scope;
        to.ImplAttributes = from.ImplAttributes;
        from.ImplAttributes &= ~RuntimeAsync;

        // Stack traces and debuggers find an async method or an iterator through these two links.
        if (MoveNextOf(from) is { DebugInformation.StateMachineKickOffMethod: not null } moveNext)
        {
            moveNext.DebugInformation.StateMachineKickOffMethod = to;
        }

        if (StateMachineAttributeOf(from) is { } stateMachine)
        {
            from.CustomAttributes.Remove(stateMachine);
            to.CustomAttributes.Add(stateMachine);
        }

        foreach (CustomAttribute attribute in from.CustomAttributes.Where(attribute => attribute.AttributeType.Namespace == "System.Diagnostics"))
        {
            to.CustomAttributes.Add(attribute);
        }
    }

    /// <summary>Gives a method a body that has no source.</summary>
    internal static void Replace(MethodDefinition method, IEnumerable<Instruction> instructions, params VariableDefinition[] locals)
    {
        if (method.RVA != 0)
        {
            method.DebugInformation.SequencePoints.Clear();
            method.DebugInformation.Scope = null;
            method.CustomDebugInformations.Clear();
        }

        method.Body = new MethodBody(method) { InitLocals = true };
        Copy(locals, method.Body.Variables);
        Copy(instructions, method.Body.Instructions);
    }

    internal static Instruction Load(ParameterDefinition parameter) => Instruction.Create(parameter.Index < byte.MaxValue ? OpCodes.Ldarg_S : OpCodes.Ldarg, parameter);

    internal static MethodDefinition? MoveNextOf(MethodDefinition method) =>
        (StateMachineAttributeOf(method)?.ConstructorArguments[0].Value as TypeReference)?.Resolve()?.Methods.FirstOrDefault(part => part.Name == "MoveNext");

    private static CustomAttribute? StateMachineAttributeOf(MethodDefinition method) => method.CustomAttributes.FirstOrDefault(attribute =>
        attribute.AttributeType is { Namespace: "System.Runtime.CompilerServices", Name: "AsyncStateMachineAttribute" or "IteratorStateMachineAttribute" });

    internal static void Copy<T>(IEnumerable<T> items, ICollection<T> target)
    {
        foreach (T item in items)
        {
            target.Add(item);
        }
    }
}
