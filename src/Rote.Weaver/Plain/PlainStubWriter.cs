using static Mono.Cecil.Cil.Instruction;

namespace Rote.Weaver.Plain;

/// <summary>
/// Writes, for a member whose key is just its scalar arguments, the code that the generator writes as C# for all others:
/// <code>
/// Table = Add&lt;Key, Result&gt;(Function);  Run = (args, token) => Body(args.Item1, args.Item2);
/// For(a, b) => Table.For(new Key(a, b));
/// Member(a, b) => Table.TryGet(ref key, out hit) ? hit : Table.Call(key, (a, b), Run);
/// </code>
/// </summary>
internal sealed class PlainStubWriter
{
    private const string Tasks = "System.Threading.Tasks";

    private readonly Link _link;
    private readonly RuntimeApi _api;
    private readonly MethodDefinition _for;
    private readonly TypeReference _result;
    private readonly TypeReference _token;
    private readonly TypeReference _key;
    private readonly TypeReference _arguments;

    /// <summary>What the engine wants of a body: the result, or a value task of it.</summary>
    private readonly TypeReference _outcome;
    private readonly FieldDefinition _table;
    private readonly FieldDefinition _run;

    internal PlainStubWriter(Link link, RuntimeApi api)
    {
        (_link, _api) = (link, api);
        _for = link.Handle.Methods.First(method => method.Name == "For");
        _result = ((GenericInstanceType)_for.ReturnType).GenericArguments[0];
        _token = api.Core("System.Threading", "CancellationToken");

        TypeReference[] parts = [.. _for.Parameters.Select(parameter => parameter.ParameterType)];
        _key = KeyType(parts);
        _arguments = api.Core("System", "ValueTuple", Member.HasThis ? [Member.DeclaringType, .. parts] : parts);
        _outcome = IsAsync ? api.Core(Tasks, "ValueTask", _result) : _result;

        const FieldAttributes ReadOnly = FieldAttributes.Assembly | FieldAttributes.InitOnly;
        _table = new FieldDefinition("Table", link.HandleGetter!.IsStatic ? ReadOnly | FieldAttributes.Static : ReadOnly, api.Rote("MemoTable", _key, _result));
        _run = new FieldDefinition("Run", ReadOnly | FieldAttributes.Static, api.Core("System", "Func", _arguments, _token, _outcome));
    }

    private MethodDefinition Member => _link.Member;

    private bool IsTask => Member.ReturnType is { Namespace: Tasks, Name: "Task`1" };

    private bool IsAsync => IsTask || Member.ReturnType is { Namespace: Tasks, Name: "ValueTask`1" };

    /// <summary>Returns the method that the engine calls to run the body.</summary>
    internal MethodDefinition Write()
    {
        MethodDefinition runBody = WriteRunBody();
        WriteFields(runBody);
        WriteFor();
        WriteMember();
        return runBody;
    }

    private MethodDefinition WriteRunBody()
    {
        ParameterDefinition arguments = new(_arguments), token = new(_token);
        var method = new MethodDefinition("RunBody", MethodAttributes.Private | MethodAttributes.Static, _outcome) { Parameters = { arguments, token } };
        _link.Handle.Methods.Add(method);

        int item = 0;
        Instruction[] NextItem() =>
            [Create(OpCodes.Ldarga_S, arguments), Create(OpCodes.Ldfld, new FieldReference($"Item{item + 1}", _arguments.GetElementType().GenericParameters[item++], _arguments))];
        Bodies.Replace(method,
        [
            .. Member.HasThis ? NextItem() : [],
            .. Member.Parameters.SelectMany(parameter => IsToken(parameter) ? [Bodies.Load(token)] : NextItem()),
            Create(OpCodes.Call, _link.Body),
            .. IsTask ? [Create(OpCodes.Newobj, _api.ValueTaskConstructor(_outcome, ofTask: true))] : None,
            Create(OpCodes.Ret),
        ]);
        return method;
    }

    private void WriteFields(MethodDefinition runBody)
    {
        TypeDefinition handle = _link.Handle;
        Instruction LoadStatic(string name) => Create(OpCodes.Ldsfld, handle.Fields.First(field => field.Name == name));
        Instruction[] addTable = [LoadStatic("Function"), Create(OpCodes.Call, _api.Method(_api.Rote("GeneratedCache"), "Add", _key, _result))];

        handle.Fields.Add(_table);
        handle.Fields.Add(_run);
        ExtendConstructor(_table.IsStatic, _table.IsStatic
            ? [LoadStatic("Instance"), .. addTable, Create(OpCodes.Stsfld, _table)]
            : [Create(OpCodes.Ldarg_0), Create(OpCodes.Ldarg_0), .. addTable, Create(OpCodes.Stfld, _table)]);
        ExtendConstructor(
            isStatic: true,
            [Create(OpCodes.Ldnull), Create(OpCodes.Ldftn, runBody), Create(OpCodes.Newobj, _api.Method(_run.FieldType, ".ctor")), Create(OpCodes.Stsfld, _run)]);
    }

    private void WriteFor()
    {
        var key = new VariableDefinition(_key);
        Bodies.Replace(
            _for,
            [
                .. _table.IsStatic ? [Create(OpCodes.Ldsfld, _table)] : (Instruction[])[Create(OpCodes.Ldarg_0), Create(OpCodes.Ldfld, _table)],
                .. _for.HasParameters ? NewKey(_key, [.. _for.Parameters]) : [Create(OpCodes.Ldloc_S, key)],
                Create(OpCodes.Ldnull),
                Create(OpCodes.Callvirt, _api.Method(_table.FieldType, "For")),
                Create(OpCodes.Ret),
            ],
            _for.HasParameters ? [] : [key]);
    }

    private void WriteMember()
    {
        // Locals start zeroed, so those that are never assigned stand for "default".
        VariableDefinition table = new(_table.FieldType), key = new(_key), hit = new(IsTask ? Member.ReturnType : _result);
        VariableDefinition noArguments = new(_arguments), noToken = new(_token), outcome = new(_outcome);
        ParameterDefinition[] parts = [.. Member.Parameters.Where(parameter => !IsToken(parameter))];
        ParameterDefinition? token = Member.Parameters.FirstOrDefault(IsToken);
        Instruction miss = Create(OpCodes.Ldloc_S, table);

        Instruction[] code =
        [
            .. _table.IsStatic ? [Create(OpCodes.Ldsfld, _table)] : (Instruction[])[Create(OpCodes.Ldarg_0), Create(OpCodes.Call, _link.HandleGetter), Create(OpCodes.Ldfld, _table)],
            Create(OpCodes.Stloc_S, table),
            .. parts.Length > 0 ? [.. NewKey(_key, parts), Create(OpCodes.Stloc_S, key)] : None,

            Create(OpCodes.Ldloc_S, table),
            Create(OpCodes.Ldloca_S, key),
            Create(OpCodes.Ldloca_S, hit),
            Create(OpCodes.Callvirt, _api.Method(_table.FieldType, IsTask ? "TryGetTask" : "TryGet", _key)),
            Create(OpCodes.Brfalse_S, miss),
            Create(OpCodes.Ldloc_S, hit),
            .. IsAsync && !IsTask ? [Create(OpCodes.Newobj, _api.ValueTaskConstructor(_outcome, ofTask: false))] : None,
            Create(OpCodes.Ret),

            miss,
            Create(OpCodes.Ldloc_S, key),
            .. Member.HasThis ? [Create(OpCodes.Ldarg_0)] : None,
            .. parts.Select(Bodies.Load),
            parts.Length > 0 ? Create(OpCodes.Newobj, _api.Method(_arguments, ".ctor")) : Create(OpCodes.Ldloc_S, noArguments),
            Create(OpCodes.Ldsfld, _run),
            Create(OpCodes.Ldnull),
            token is null ? Create(OpCodes.Ldloc_S, noToken) : Bodies.Load(token),
            Create(OpCodes.Callvirt, _api.Method(_table.FieldType, IsAsync ? "CallAsync" : "Call", _arguments)),
            .. IsTask ? [Create(OpCodes.Stloc_S, outcome), Create(OpCodes.Ldloca_S, outcome), Create(OpCodes.Call, _api.Method(_outcome, "AsTask"))] : None,
            Create(OpCodes.Ret),
        ];
        Bodies.Replace(Member, code, [.. code.Select(instruction => instruction.Operand).OfType<VariableDefinition>().Distinct()]);
    }

    private TypeReference KeyType(TypeReference[] parts) => parts switch
    {
        [] => _api.Rote("NoKey"),
        [{ MetadataType: MetadataType.String }] => _api.Rote("Text"),
        [var scalar] => _api.Rote("Scalar", scalar),
        _ => _api.Rote("Pair", KeyType(parts[..1]), KeyType(parts[1..])),
    };

    private Instruction[] NewKey(TypeReference key, ParameterDefinition[] parts) =>
    [
        .. parts.Length > 1 && key is GenericInstanceType { GenericArguments: [var first, var rest] }
            ? [.. NewKey(first, parts[..1]), .. NewKey(rest, parts[1..])]
            : (Instruction[])[Bodies.Load(parts[0])],
        Create(OpCodes.Newobj, _api.Method(key, ".ctor")),
    ];

    /// <summary>Adds code before the final <c>ret</c>. The compiler's field initializers have no branches that lead there.</summary>
    private void ExtendConstructor(bool isStatic, Instruction[] code)
    {
        MethodBody body = _link.Handle.Methods.First(method => method.IsConstructor && method.IsStatic == isStatic).Body;
        Bodies.Replace(body.Method, [.. body.Instructions.SkipLast(1), .. code, Create(OpCodes.Ret)], [.. body.Variables]);
    }

    private static Instruction[] None => [];

    private static bool IsToken(ParameterDefinition parameter) => parameter.ParameterType is { Namespace: "System.Threading", Name: "CancellationToken" };
}
