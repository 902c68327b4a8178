using Microsoft.CodeAnalysis.Operations;
using Rote.Generator.Parsing;

namespace Rote.Generator.Analyzers;

/// <summary>Lists the instance state that a member's result can depend on, following its calls to other members of the instance.</summary>
internal sealed class StateReader(Compilation compilation, INamedTypeSymbol owner)
{
    private readonly StateKinds _kinds = new(compilation);
    private readonly HashSet<ISymbol> _seen = new(SymbolEqualityComparer.Default);
    private readonly List<(ISymbol State, Location Location)> _reads = [];

    /// <summary>Leaves a member, and all that it reads, out of what <see cref="Read"/> finds.</summary>
    internal void Ignore(ISymbol member)
    {
        Visit(member, Location.None, use: null);
        _seen.Add(member);
        _reads.Clear();
    }

    /// <summary>Gives each piece of state once, with the place in <paramref name="method"/> that leads to it.</summary>
    internal IReadOnlyList<(ISymbol State, Location Location)> Read(IMethodSymbol method)
    {
        Follow(method, via: null);
        return _reads;
    }

    private static bool IsThis(IOperation? operation) => operation is IConversionOperation conversion
        ? IsThis(conversion.Operand)
        : operation is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance };

    /// <summary>Whether a use cannot reach the result: a write, a count, a line of a log, or a name.</summary>
    private static bool IsSideEffect(IOperation use)
    {
        IOperation? parent = use.Parent;
        if ((parent is ISimpleAssignmentOperation assignment && assignment.Target == use)
            || (parent is ICompoundAssignmentOperation { Parent: IExpressionStatementOperation } update && update.Target == use)
            || parent is IIncrementOrDecrementOperation { Parent: IExpressionStatementOperation }
            || parent is IInvocationOperation { Parent: IExpressionStatementOperation, TargetMethod.Name: "Add" or "Enqueue" or "Push" or "TryAdd" }
            || parent is IArgumentOperation { Parameter.RefKind: RefKind.Ref, Parent.Parent: IExpressionStatementOperation }
            || parent is ILockOperation)
        {
            return true;
        }

        for (; parent is not null; parent = parent.Parent)
        {
            if (parent is INameOfOperation || (parent is IInvocationOperation call && Logs(call.TargetMethod)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Logs(IMethodSymbol method) =>
        method.ReturnsVoid && (method.ContainingType.Name.Contains("Logger") || method.ContainingType.Name is "Console" or "Debug" or "Trace");

    private void Follow(IMethodSymbol method, Location? via)
    {
        if (!_seen.Add(method.OriginalDefinition))
        {
            return;
        }

        foreach (IOperation use in compilation.OperationsOf(method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition))
        {
            IEnumerable<ISymbol> used = use switch
            {
                IMemberReferenceOperation reference when IsThis(reference.Instance) => [reference.Member],
                IInvocationOperation call when IsThis(call.Instance) => [call.TargetMethod],
                IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } primary => [primary.Parameter],

                // Code that is handed the instance may read any of it.
                IArgumentOperation argument when IsThis(argument.Value) => TypeWalk.State(owner),
                _ => [],
            };
            foreach (ISymbol member in used.Where(_ => !IsSideEffect(use)))
            {
                Visit(member, via ?? use.Syntax.GetLocation(), use);
            }
        }
    }

    private void Visit(ISymbol member, Location location, IOperation? use)
    {
        member = (member as IFieldSymbol)?.AssociatedSymbol ?? member;
        if (member.IsStatic || GeneratedCode.Declares(member))
        {
            return;
        }

        if (member is IMethodSymbol method)
        {
            Follow(method, location);
        }
        else if (member is IPropertySymbol { GetMethod: { } getter } property && IsComputed(property))
        {
            Follow(getter, location);
        }
        else if (member is not IEventSymbol && (use is null || _kinds.Varies(member, use)) && _seen.Add(member))
        {
            _reads.Add((member, location));
        }
    }

    /// <summary>Whether a property's getter tells what it depends on. An overridable one depends on the instance's type as well.</summary>
    private bool IsComputed(IPropertySymbol property) =>
        !(property.IsAbstract || property.IsVirtual) && !StateKinds.HasBackingField(property) && compilation.OperationsOf(property.GetMethod!.OriginalDefinition).Any();
}
