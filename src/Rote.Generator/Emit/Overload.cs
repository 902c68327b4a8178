using System.Globalization;
using Rote.Generator.Models;
using Rote.Shared;
using static Rote.Generator.GeneratedCode;

namespace Rote.Generator.Emit;

/// <summary>The names and types of what is generated for one member of a handle.</summary>
internal sealed class Overload(Handle handle, MemberModel member, int index)
{
    private readonly string _number = index == 0 ? "" : (index + 1).ToString(CultureInfo.InvariantCulture);

    internal Handle Handle => handle;

    internal MemberModel Member => member;

    internal string Stub => handle.PrivateName(WeavingContract.StubWord + _number);

    internal string Body => WeavingContract.BodyOf(Stub);

    internal string Table => "Table" + _number;

    internal string Function => "Function" + _number;

    /// <summary>Whether its types are too private to appear in the handle, which a more visible overload made more visible.</summary>
    internal bool IsHidden => member.HasPrivateTypes && member.Visibility < handle.Visibility;

    internal string TypeArguments => Names.Angled(member.TypeParameters.Select(Names.Escape));

    internal string KeyType => member.HasScalarKey ? KeyCode.ScalarType(member.Key) : Runtime + "PackedKey";

    internal string TableType => member.Result.IsGeneric ? Runtime + "GenericTable" : $"{Runtime}MemoTable<{KeyType}, {member.Result.Type}>";

    internal string ReturnType => member.Result.Wrapper == ResultWrapper.None
        ? member.Result.Type
        : $"global::System.Threading.Tasks.{member.Result.Wrapper}<{member.Result.Type}>";

    internal string Comparer(int part) => $"Comparer{_number}For{part}";

    /// <summary>Declares the parameters as callers see them, with names and defaults.</summary>
    internal static string Declare(ParameterModel parameter, bool keepsRef) =>
        $"{parameter.CallerAttributes}{parameter.TrimAttributes}{(parameter.IsParams ? "params " : "")}{(keepsRef ? parameter.RefModifier : "")}"
        + $"{parameter.Type} {Names.Escape(parameter.Name)}{parameter.Default}";
}
