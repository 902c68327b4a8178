using Rote.Shared;

namespace Rote.Generator.Parsing;

/// <summary>
/// Declares private members through which generated code reaches what it cannot name. Equal declarations are emitted once.
/// </summary>
internal static class Bridges
{
    /// <summary>Returns the name of a property that reads a primary constructor's parameter.</summary>
    internal static string ToPrimaryParameter(MemoizedMember member, IParameterSymbol parameter)
    {
        string name = $"{parameter.Name}{TypeModels.Of(member).Separator}Value";
        member.Helpers.Add($"private {member.Speller.Spell(parameter.Type)} {name} => {Names.Escape(parameter.Name)};");
        return name;
    }

    /// <summary>Returns the name of a method that the weaver points at a static local function.</summary>
    internal static string ToLocalFunction(MemoizedMember member, IMethodSymbol function)
    {
        string outer = LocalFunctions.OuterMethodName(function);
        string separator = TypeModels.Of(member).Separator;
        string name = $"{function.Name}{separator}In{separator}{string.Concat(outer.Where(char.IsLetterOrDigit))}";
        string target = Names.Quote(WeavingContract.LocalFunctionPrefix(outer, function.Name));
        IEnumerable<string> parameters = function.Parameters.Select(parameter =>
            $"{ParameterModels.RefModifier(parameter)}{member.Speller.Spell(parameter.Type)} {Names.Escape(parameter.Name)}{ParameterModels.Default(member, parameter)}");
        member.Helpers.Add(
            $"[{GeneratedCode.Runtime}MemoStubAttribute({target}, null)] private static extern {member.Speller.Spell(function.ReturnType)} {name}({string.Join(", ", parameters)});");
        return name;
    }
}
