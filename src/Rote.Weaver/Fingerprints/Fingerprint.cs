using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Rote.Weaver.Fingerprints;

/// <summary>
/// Hashes a body, all that it reaches in its assembly, its key functions and the shape of its result.
/// Names that the compiler made up are replaced by the order in which the walk meets them, and Rote's generated
/// code is passed over, so that neither unrelated edits nor a new Rote change the hash.
/// Changing what is hashed orphans every stored entry.
/// </summary>
internal sealed class Fingerprint(ProgramIndex program)
{
    private readonly StringBuilder _text = new();
    private readonly Dictionary<object, int> _madeUpNames = [];
    private readonly HashSet<object> _reached = [];
    private readonly Queue<Action> _waiting = [];

    internal static string Of(Link link, ProgramIndex program) => new Fingerprint(program).Compute(link);

    private string Compute(Link link)
    {
        Reach(link.Member);

        // What the stub calls of the user's code are key functions, and properties that a template names.
        IEnumerable<MethodDefinition> keyFunctions = (link.Stub?.Body.Instructions ?? [])
            .Where(instruction => instruction.OpCode.FlowControl == FlowControl.Call)
            .Select(instruction => instruction.Operand).OfType<MethodReference>()
            .Where(call => program.Declares(call.DeclaringType)).Select(call => call.Resolve());
        foreach (MethodDefinition function in keyFunctions.OrderBy(function => function.Name, StringComparer.Ordinal))
        {
            Reach(program.Behind(function));
        }

        while (_waiting.TryDequeue(out Action? append))
        {
            append();
        }

        ResultShape.Append(_text, link.Member.ReturnType);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(_text.ToString())), 0, 16);
    }

    private void Once(object part, Action append)
    {
        if (_reached.Add(part))
        {
            _waiting.Enqueue(append);
        }
    }

    private void Reach(MethodDefinition method)
    {
        if (method.DeclaringType.IsHandle() || method.ReturnType.IsHandle())
        {
            return;
        }

        Once(method, () =>
        {
            if (method.HasBody)
            {
                AppendCode(method, [.. method.Body.Instructions]);
            }

            if (method.IsVirtual && !method.IsFinal)
            {
                program.Implementations(method).ToList().ForEach(Reach);
            }
        });
    }

    /// <summary>Code in other assemblies may call a value's overrides and interface methods, as a sort calls CompareTo.</summary>
    private void ReachCallbacks(TypeReference reference)
    {
        if (reference is GenericInstanceType generic)
        {
            generic.GenericArguments.ToList().ForEach(ReachCallbacks);
        }

        if (program.Declares(reference) && reference.Resolve() is { } type && !type.IsHandle())
        {
            Once(type, () =>
            {
                type.Methods.Where(method => method.IsVirtual && (method.IsFinal || !method.IsNewSlot) && !IsOwnContract(method))
                    .OrderBy(method => method.Name + method.Parameters.Count, StringComparer.Ordinal).ToList().ForEach(Reach);
                if (type.IsEnum)
                {
                    ResultShape.Append(_text, type);
                }

                if (type.BaseType is { } parent)
                {
                    ReachCallbacks(parent);
                }
            });
        }
    }

    /// <summary>Whether a method implements an interface of this assembly, and so is reached only by a call that the walk sees.</summary>
    private bool IsOwnContract(MethodDefinition method) => method.IsNewSlot && method.DeclaringType.Interfaces
        .Where(implementation => program.Declares(implementation.InterfaceType))
        .Any(implementation => implementation.InterfaceType.Resolve().Methods.Any(declared => declared.Name == method.Name));

    private void Reach(FieldDefinition field) => Once(field, () =>
    {
        _text.Append(Convert.ToHexString(field.InitialValue));

        // The compiler's own statics are caches of lambdas and the like, which many members share.
        if (!field.DeclaringType.IsUnspeakable() && !field.DeclaringType.IsHandle())
        {
            foreach ((MethodDefinition constructor, Instruction[] code) in Initializers.Of(field))
            {
                AppendCode(constructor, code);
            }
        }
    });

    private void AppendCode(MethodDefinition method, Instruction[] code)
    {
        Instruction[] kept = [.. code.Where(instruction => instruction.OpCode != OpCodes.Nop)];
        int[] offsets = [.. kept.Select(instruction => instruction.Offset)];
        int Position(Instruction? target) => target is null ? kept.Length : Array.BinarySearch(offsets, target.Offset) is var found && found < 0 ? ~found : found;

        var locals = new List<VariableDefinition>();
        _text.Append('{');
        foreach (Instruction instruction in kept)
        {
            (string operation, object? operand) = Instructions.Normalize(instruction, method.Body);
            _text.Append(operation).Append(' ');
            switch (operand)
            {
                case Instruction target:
                    _text.Append(Position(target));
                    break;
                case Instruction[] targets:
                    _text.AppendJoin(',', targets.Select(Position));
                    break;
                case VariableDefinition local:
                    if (!locals.Contains(local))
                    {
                        locals.Add(local);
                        AppendType(local.VariableType);
                    }

                    _text.Append(locals.IndexOf(local));
                    break;
                default:
                    AppendOperand(instruction.OpCode, operand);
                    break;
            }

            _text.Append('\n');
        }

        foreach (ExceptionHandler handler in method.Body.ExceptionHandlers.Where(handler => code.Contains(handler.TryStart)))
        {
            _text.Append((int)handler.HandlerType).AppendJoin(',', new[] { handler.TryStart, handler.TryEnd, handler.FilterStart, handler.HandlerStart, handler.HandlerEnd }.Select(Position));
            AppendOperand(OpCodes.Nop, handler.CatchType);
        }

        _text.Append('}');
    }

    private void AppendOperand(OpCode operation, object? operand)
    {
        switch (operand)
        {
            case MethodReference method:
                AppendCall(method, operation == OpCodes.Newobj);
                break;
            case FieldReference field:
                FieldDefinition? definition = program.Declares(field.DeclaringType) ? field.Resolve() : null;
                AppendType(field.DeclaringType).Append("::").Append(NameOf(definition ?? field));
                AppendType(field.FieldType);
                if (definition is not null)
                {
                    Reach(definition);
                }

                break;
            case TypeReference type:
                AppendType(type);
                ReachCallbacks(type);
                break;
            case string text:
                // By code unit, since UTF-8 would make all lone surrogates alike.
                _text.AppendJoin(',', text.Select(c => (int)c));
                break;
            case float or double:
                _text.Append(BitConverter.DoubleToInt64Bits(Convert.ToDouble(operand, CultureInfo.InvariantCulture)));
                break;
            case IFormattable number:
                _text.Append(number.ToString(null, CultureInfo.InvariantCulture));
                break;
        }
    }

    private void AppendCall(MethodReference call, bool creates)
    {
        MethodDefinition? definition = program.Declares(call.DeclaringType) && !call.DeclaringType.IsArray ? call.Resolve() : null;
        AppendType(call.DeclaringType).Append("::").Append(NameOf(definition ?? call));
        foreach (TypeReference type in call.Parameters.Select(parameter => parameter.ParameterType).Append(call.ReturnType))
        {
            AppendType(type).Append(',');
        }

        foreach (TypeReference argument in (call as GenericInstanceMethod)?.GenericArguments ?? [])
        {
            AppendType(argument).Append(',');
            ReachCallbacks(argument);
        }

        if (definition is not null)
        {
            Reach(definition);
        }

        if (creates)
        {
            ReachCallbacks(call.DeclaringType);
        }
    }

    private StringBuilder AppendType(TypeReference type) => Metadata.AppendType(_text, type, FullNameOf);

    private string FullNameOf(TypeReference type) =>
        type.IsHandle() ? "handle" : $"{(type.DeclaringType is { } outer ? FullNameOf(outer) : type.Namespace)}.{NameOf(type)}";

    private string NameOf(MemberReference member)
    {
        if (!member.IsUnspeakable())
        {
            return member.Name;
        }

        _madeUpNames.TryAdd(member, _madeUpNames.Count);
        return $"#{_madeUpNames[member]}";
    }
}
