using Rote.Generator.Models;

namespace Rote.Generator.Emit;

/// <summary>Writes a handle's <c>For</c> methods.</summary>
internal static class ForEmitter
{
    internal static void Emit(CodeWriter code, Handle handle)
    {
        // Nothing can name a local function's handle.
        Overload[] overloads = [.. handle.Overloads.Where(overload => !overload.IsHidden && overload.Member.Local is null)];

        // Overloads whose keys need the same parameter types are told apart by taking all of their parameters.
        var takesAll = new HashSet<Overload>();
        string SignatureOf(Overload overload) => Signature(overload.Member, takesAll.Contains(overload));
        while (overloads.Length > 1
            && overloads.GroupBy(SignatureOf).Where(alike => alike.Skip(1).Any()).SelectMany(alike => alike).Except(takesAll).ToList() is { Count: > 0 } clashing)
        {
            takesAll.UnionWith(clashing);
        }

        foreach (Overload overload in overloads.GroupBy(SignatureOf).Select(alike => alike.First()))
        {
            Emit(code, overload, takesAll.Contains(overload));
        }
    }

    private static bool TakesInstance(MemberModel member) => !member.IsPerInstance && member.KeyUses(Formula.Instance);

    private static IEnumerable<ParameterModel> Taken(MemberModel member, bool takesAll) =>
        member.Parameters.Where((_, ordinal) => takesAll || member.KeyUses(Formula.InputOf(ordinal)));

    /// <summary>A parameter stays <c>in</c> only where nothing else might tell two overloads apart.</summary>
    private static bool KeepsRef(ParameterModel parameter, bool takesAll) => takesAll && parameter.RefModifier.Length > 0 && !parameter.IsLazy;

    private static string Signature(MemberModel member, bool takesAll)
    {
        IEnumerable<string> types = Taken(member, takesAll).Select(parameter => (KeepsRef(parameter, takesAll) ? "&" : "") + parameter.ErasedType);
        return member.TypeParameters.Count + string.Join(",", TakesInstance(member) ? types.Prepend(member.Owner.Reference) : types);
    }

    private static void Emit(CodeWriter code, Overload overload, bool takesAll)
    {
        MemberModel member = overload.Member;
        ParameterModel[] taken = [.. Taken(member, takesAll)];
        bool IsInScope(string name) => taken.Any(parameter => parameter.Name == name) || member.TypeParameters.Contains(name);
        string StaticField(string name) => IsInScope(name) ? $"{member.Owner.Reference}.{overload.Handle.Class}.{name}" : name;

        string instance = member.IsPerInstance ? "this.Instance" : Names.Unique("instance", IsInScope);
        string[] inputs = [instance, .. member.Parameters.Select(parameter => Names.Escape(parameter.Name))];
        IEnumerable<string> parameters = taken.Select(parameter => Overload.Declare(parameter, KeepsRef(parameter, takesAll)));
        string header = $"public {(overload.Handle.IsPlain ? "extern " : "")}global::Rote.MemoEntry<{member.Result.EntryType}> For{member.TypeParameterList}("
            + $"{string.Join(", ", TakesInstance(member) ? parameters.Prepend($"{member.Owner.Reference} {instance}") : parameters)}){member.Constraints}";
        if (overload.Handle.IsPlain)
        {
            code.Line(header + ";");
            return;
        }

        // A value set through For gets the tags that can be made from For's own arguments.
        bool IsKnown(int input) => input == Formula.Instance ? member.IsPerInstance || TakesInstance(member) : takesAll || member.KeyUses(input);
        string[] tags = [.. member.Tags.Where(tag => tag.Inputs.All(IsKnown)).Select(tag => tag.Render(inputs))];
        string table = member.IsPerInstance ? "this." + overload.Table : StaticField(overload.Table);
        string Entry(string key) => $"{table}.For{(member.Result.IsGeneric ? $"<{member.Result.Type}>" : "")}"
            + $"({key}{(tags.Length == 0 ? "" : $", new string[] {{ {string.Join(", ", tags)} }}")})";

        var keyCode = new KeyCode(overload, inputs, StaticField);
        code.Open(header);
        keyCode.MaterializeArguments(code);
        if (member.HasScalarKey)
        {
            code.Line($"return {Entry(keyCode.ScalarValue())};");
        }
        else
        {
            string writer = Names.Unique("key", IsInScope);
            keyCode.WithWriter(code, writer, $"return {Entry(writer + ".Freeze()")};");
        }

        code.Close();
    }
}
