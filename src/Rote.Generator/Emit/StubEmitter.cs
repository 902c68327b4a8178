using Rote.Generator.Models;
using static Rote.Generator.GeneratedCode;

namespace Rote.Generator.Emit;

/// <summary>
/// Writes the stub, which builds a key and asks the table, and the empty method that it runs on a miss.
/// The weaver moves the member's body into that method, and makes the member call the stub.
/// </summary>
internal sealed class StubEmitter
{
    private const string Tasks = "global::System.Threading.Tasks.";

    private readonly Overload _overload;
    private readonly MemberModel _member;
    private readonly Handle _handle;

    /// <summary>The instance, then each argument, as the stub has them.</summary>
    private readonly string[] _inputs;

    private StubEmitter(Overload overload)
    {
        (_overload, _member, _handle) = (overload, overload.Member, overload.Handle);
        _inputs = ["this", .. _member.Parameters.Select((_, ordinal) => Local($"arg{ordinal}"))];
    }

    /// <summary>Whether the instance's slot can hold the one result itself, with no table.</summary>
    private bool IsSingleValue => _member is { IsPerInstance: true, Parameters.Count: 0, TypeParameters.Count: 0, Key.Count: 0, Tags.Count: 0, Result.Wrapper: ResultWrapper.None }
        && _handle.Overloads.Count == 1;

    private string Modifiers => _member.IsStatic ? "private static" : "private";

    internal static void Emit(CodeWriter code, Overload overload)
    {
        var emitter = new StubEmitter(overload);
        emitter.EmitFactory(code);
        emitter.EmitLink(code);
        if (!overload.Handle.IsPlain)
        {
            emitter.EmitStub(code);
        }

        emitter.EmitEmptyBody(code);
    }

    /// <summary>A constructor's <c>Get</c> is an ordinary method, woven like any other.</summary>
    private void EmitFactory(CodeWriter code)
    {
        if (_member.Factory is { } modifiers)
        {
            string parameters = string.Join(", ", _member.Parameters.Select(parameter => Overload.Declare(parameter, keepsRef: true)));
            string arguments = string.Join(", ", _member.Parameters.Select(parameter => (parameter.RefModifier.Length > 0 ? "in " : "") + Names.Escape(parameter.Name)));
            code.Line("/// <summary>Returns the one instance for these arguments, creating it on first use.</summary>");
            code.Line($"{_member.BodyAttributes}{modifiers} static {_member.Result.Type} Get({parameters}) => new({arguments});");
        }
    }

    private void EmitEmptyBody(CodeWriter code)
    {
        IEnumerable<string> parameters = _member.Parameters.Select(parameter =>
            $"{parameter.TrimAttributes}{parameter.RefModifier}{parameter.Type} {Names.Escape(parameter.Name)}");
        code.Line($"{_member.BodyAttributes}{Modifiers} extern {_overload.ReturnType} {_overload.Body}{_member.TypeParameterList}({string.Join(", ", parameters)}){_member.Constraints};");
    }

    /// <summary>Marks the stub for the weaver or, where the weaver writes the stub, the empty method.</summary>
    private void EmitLink(CodeWriter code)
    {
        string settings = _member.Local is { } local ? $", Settings = {Names.Quote(local.Settings)}" : "";
        code.Line($"[{Runtime}MemoStubAttribute({Names.Quote(_member.Target)}, {Names.Quote(_handle.Property)}{settings})] {_member.StubAttributes}".TrimEnd());
    }

    private void EmitStub(CodeWriter code)
    {
        IEnumerable<string> parameters = _member.Parameters.Select((parameter, ordinal) => $"{parameter.Type} {_inputs[Formula.InputOf(ordinal)]}");
        code.Open($"{_member.BodyAttributes}{Modifiers} {_overload.ReturnType} {_overload.Stub}{_member.TypeParameterList}({string.Join(", ", parameters)}){_member.Constraints}");
        if (IsSingleValue)
        {
            code.Line($"return {_handle.Slot}.Value(this, {_handle.Class}.{_overload.Function}, static () => new {_handle.Class}(), {BodyLambda()});");
        }
        else
        {
            EmitLookup(code);
        }

        code.Close();
    }

    private void EmitLookup(CodeWriter code)
    {
        var keyCode = new KeyCode(_overload, _inputs, name => $"{_handle.Class}.{name}");
        keyCode.MaterializeArguments(code);

        string table = $"{(_member.IsPerInstance ? "this." + _handle.Property : _handle.Class)}.{_overload.Table}";
        if (_member.IsPerInstance || _overload.IsHidden)
        {
            code.Line($"{_overload.TableType} {Local("table")} = {(_overload.IsHidden ? $"({_overload.TableType})" : "")}{table};");
            table = Local("table");
        }

        (string key, string hit, string result) = (Local("key"), Local("hit"), _member.Result.Type);
        (string lookup, string found) = _member.Result.Wrapper switch
        {
            ResultWrapper.Task => ($"{table}.TryGetTask(ref {key}, out {_overload.ReturnType} {hit})", hit),
            ResultWrapper.ValueTask => ($"{table}.TryGet(ref {key}, out {result} {hit})", $"new {_overload.ReturnType}({hit})"),
            _ => ($"{table}.TryGet(ref {key}, out {result} {hit})", hit),
        };
        if (_member.HasScalarKey)
        {
            code.Line($"{_overload.KeyType} {key} = {keyCode.ScalarValue()};");
            code.Line($"return {lookup} ? {found} : {Call(table, key)};");
        }
        else
        {
            string frozen = Local("frozen");
            code.Line($"{_overload.KeyType} {frozen};");
            keyCode.WithWriter(code, key, $"if ({lookup}) return {found};", $"{frozen} = {key}.Freeze();");
            code.Line($"return {Call(table, frozen)};");
        }
    }

    private string Call(string table, string key)
    {
        List<string> arguments = [key, PackArguments(table), BodyLambda()];
        if (_member.Tags.Count > 0)
        {
            string[] unpacked = UnpackArguments();
            arguments.Add($"static {Local("args")} => new string[] {{ {string.Join(", ", _member.Tags.Select(tag => tag.Render(unpacked)))} }}");
        }

        arguments.AddRange(_member.Parameters.Select((parameter, ordinal) => (parameter, Name: _inputs[Formula.InputOf(ordinal)]))
            .Where(input => input.parameter.Passing == Passing.Token)
            .Select(token => $"token: {token.Name}{(token.parameter.Type.EndsWith("?", StringComparison.Ordinal) ? " ?? default" : "")}"));
        string list = string.Join(", ", arguments);
        return _member.Result.Wrapper switch
        {
            ResultWrapper.Task => $"{table}.CallAsync({list}).AsTask()",
            ResultWrapper.ValueTask => $"{table}.CallAsync({list})",
            _ => $"{table}.Call({list})",
        };
    }

    private string PackArguments(string table)
    {
        IEnumerable<string?> arguments = _member.Parameters.Select((parameter, ordinal) => (parameter.Passing, _inputs[Formula.InputOf(ordinal)]) switch
        {
            (Passing.Token, _) => null,
            (Passing.Owned, var name) => $"{table}.Own({name})",
            (Passing.Borrowed, var name) => $"new {Runtime}Borrowed<{parameter.Type}>(ref {name})",
            (Passing.Copied, var name) => $"{name}.ToArray()",
            (_, var name) => name,
        });
        bool keysByInstance = _member.Key.Any(part => part.Value == Formula.Input(Formula.Instance));
        return arguments.Prepend(_member.IsStatic ? null : keysByInstance ? $"{table}.Own(this)" : "this").OfType<string>().ToArray() switch
        {
            [] => "new global::System.ValueTuple()",
            [var only] => $"global::System.ValueTuple.Create({only})",
            var several => $"({string.Join(", ", several)})",
        };
    }

    /// <summary>The instance, then each argument, as a lambda that is given the packed ones has them.</summary>
    private string[] UnpackArguments()
    {
        int item = 0;
        string Next() => $"{Local("args")}.Item{++item}";
        return
        [
            _member.IsStatic ? "" : Next(),
            .. _member.Parameters.Select(parameter => parameter.Passing switch
            {
                Passing.Token => Local("token"),
                Passing.Borrowed => Next() + ".Value",
                Passing.Copied => $"(({parameter.Type}){Next()})",
                _ => Next(),
            }),
        ];
    }

    private string BodyLambda()
    {
        string[] unpacked = UnpackArguments();
        string call = $"{(_member.IsStatic ? "" : unpacked[Formula.Instance] + ".")}{_overload.Body}{_overload.TypeArguments}({string.Join(", ", unpacked.Skip(1))})";
        string value = _member.Result.Wrapper == ResultWrapper.Task ? $"new {Tasks}ValueTask<{_member.Result.Type}>({call})" : call;
        string body = _member.Result.LazyItem is { } item ? $"{{ {Runtime}Arguments.ExpectSequenceOf<{item}>(); return {value}; }}" : value;
        return $"static ({Local("args")}, {Local("token")}) => {body}";
    }

    private string Local(string name) => Names.Unique(name, _member.TypeParameters.Contains);
}
