using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Rote.Generator.Models;
using Rote.Shared;

namespace Rote.Generator.Parsing;

/// <summary>Finds the method that <c>KeyFrom</c> or <c>[KeyBy]</c> names, and spells the call of it.</summary>
internal sealed class KeyFunctions(MemoizedMember member, string setting, ExpressionSyntax? syntax, Func<IParameterSymbol, IParameterSymbol?> argumentFor)
{
    private Location Location => syntax?.GetLocation() ?? member.AttributeLocation;

    internal static KeyPart? BindKeyFrom(MemoizedMember member, string name) =>
        new KeyFunctions(member, "KeyFrom", member.SyntaxOf("KeyFrom"), wanted => member.Method.Parameters.FirstOrDefault(given => given.Name == wanted.Name))
            .Bind(name, "key", needsArgument: false);

    internal static KeyPart? BindKeyBy(MemoizedMember member, KeyPart whole, string name, ExpressionSyntax? syntax) =>
        new KeyFunctions(member, $"[KeyBy] on parameter '{whole.Name}'", syntax, wanted => wanted.Ordinal == 0 ? whole.Parameter : null)
            .Bind(name, whole.Name, needsArgument: true) is { } part ? part with { Parameter = whole.Parameter } : null;

    private KeyPart? Bind(string typedName, string partName, bool needsArgument)
    {
        string name = Typed.Trim(typedName);
        IMethodSymbol[] named = [.. FindNamed(name).Select(Instantiate)];
        if (named.Length == 0)
        {
            IEnumerable<string> valid = Methods(type => type.GetMembers()).Where(method => !method.ReturnsVoid && !method.IsSystem()).Select(method => method.Name);
            string fault = $"{Typed.Quote(name)} is not a method of '{member.Owner.Name}'.";
            member.ReportUnknown(Errors.BadKeyFunction, Location, setting, fault, name, valid.Where(other => other != member.Name));
            return null;
        }

        IMethodSymbol[] best =
        [
            .. named.Where(method => FindFault(method, needsArgument) is null).GroupBy(Rank).OrderByDescending(group => group.Key).FirstOrDefault()
                ?? Enumerable.Empty<IMethodSymbol>(),
        ];
        if (best.Length == 0 || best.Skip(1).Any(other => other.ContainingType.Same(best[0].ContainingType)))
        {
            string fault = best.Length == 0 ? FindFault(named[0], needsArgument)! : "has several overloads that fit. Rename the one that is meant.";
            member.Report(Errors.BadKeyFunction, Location, setting, $"'{name}' {fault}");
            return null;
        }

        IEnumerable<string> ordinals = best[0].Parameters.Select(argumentFor).Select(argument => $"#{argument?.Ordinal}");
        return new KeyPart(partName, best[0].ReturnType, SpellCall(best[0]), $"{name}({string.Join(",", ordinals)})") { Function = best[0] };
    }

    private IEnumerable<IMethodSymbol> FindNamed(string name)
    {
        // nameof(Other.Method) gives only "Method", and a local function is no member: both need the expression itself.
        if (syntax is InvocationExpressionSyntax { ArgumentList.Arguments: [{ Expression: var named }] }
            && (named is MemberAccessExpressionSyntax || member.IsLocalFunction))
        {
            SymbolInfo meaning = member.Compilation.GetSemanticModel(named.SyntaxTree).GetSymbolInfo(named);
            return meaning.CandidateSymbols.Append(meaning.Symbol).OfType<IMethodSymbol>();
        }

        return Methods(type => type.GetMembers(name));
    }

    private IEnumerable<IMethodSymbol> Methods(Func<ITypeSymbol, IEnumerable<ISymbol>> select) => member.Owner.AndContainers()
        .SelectMany(Symbols.MemberSources).SelectMany(select).OfType<IMethodSymbol>()
        .Where(method => method.MethodKind == MethodKind.Ordinary && !GeneratedCode.Declares(method))
        .Where(method => member.Compilation.IsSymbolAccessibleWithin(method, member.Owner));

    /// <summary>Gives a generic key function the type arguments of the member.</summary>
    private IMethodSymbol Instantiate(IMethodSymbol method)
    {
        var own = member.Method.TypeParameters;
        if (method.Arity == 0 || method.Arity != own.Length)
        {
            return method;
        }

        var speller = new TypeSpeller(member.Compilation, member.Owner, method.TypeParameters);
        bool fits = method.TypeParameters.Zip(own, (theirs, ours) => speller.SpellConstraints(theirs) is var needed
            && (needed.Length == 0 || needed == member.Speller.SpellConstraints(ours))).All(fit => fit);
        return fits ? method.Construct([.. own]) : method;
    }

    private string? FindFault(IMethodSymbol method, bool needsArgument) => method switch
    {
        _ when method.OriginalDefinition.Same(member.Method) => "is the memoized member itself. Name another method.",
        { ReturnType.TypeKind: TypeKind.Error } => "returns a type that could not be found.",
        { ReturnsVoid: true } => "returns nothing. Return the key.",
        _ when method.ReturnType.IsAwaitable() => "is async. Return the key itself.",
        _ when method.ReturnType.IsPointer() || (method.ReturnType.IsStackOnly() && method.ReturnType.SpanItem() is null) =>
            $"returns '{method.ReturnType.Display()}', which no key can keep. Return an ordinary value or a tuple.",
        { MethodKind: MethodKind.LocalFunction } when !method.IsStatic || method.Arity > 0 || member.TypeParameters.Length > member.Method.Arity =>
            "is a local function that is generic or not static. Make it a static method of the type.",
        { Arity: > 0 } when method.Same(method.ConstructedFrom) => "is generic. Give it the same type parameters and constraints as the member, or none.",
        { IsStatic: false } when !member.HasInstance || !member.Owner.MemberSources().Any(method.ContainingType.Same) =>
            "needs an instance, and there is none here. Make it static.",
        { IsStatic: true, IsAbstract: true } or { IsStatic: true, IsVirtual: true } => "is a static virtual member. Name an ordinary method.",
        { ContainingType.IsFileLocal: true } => "is in a file-local type, which generated code cannot name. Make the type internal.",
        { Parameters.IsEmpty: true } when needsArgument => "takes no parameter. Have it take the argument.",
        _ => method.Parameters.Select(FindFault).FirstOrDefault(fault => fault is not null),
    };

    private string? FindFault(IParameterSymbol wanted)
    {
        if (argumentFor(wanted) is { } given)
        {
            return wanted.RefKind is RefKind.Ref or RefKind.Out ? $"takes '{wanted.Name}' by reference. Take it by value."
                : member.Compilation.ClassifyConversion(given.Type, wanted.Type) is { IsImplicit: true, IsDynamic: false } ? null
                : $"takes '{wanted.Name}' as '{wanted.Type.Display()}', and the argument is '{given.Type.Display()}'. Make the types agree.";
        }

        if (wanted.IsOptional)
        {
            return null;
        }

        string hint = setting != "KeyFrom" ? "Have it take the argument alone, or use KeyFrom."
            : Spelling.Nearest(wanted.Name, member.Method.Parameters.Select(parameter => parameter.Name)) is { } nearest ? $"Did you mean '{nearest}'?"
            : "Name its parameters after the member's.";
        return $"takes '{wanted.Name}', for which there is no argument. {hint}";
    }

    /// <summary>Prefers the overload that reads the most arguments, then the one that converts the fewest.</summary>
    private (int Read, int Exact) Rank(IMethodSymbol method) =>
        (method.Parameters.Count(wanted => argumentFor(wanted) is not null), method.Parameters.Count(wanted => wanted.Type.Same(argumentFor(wanted)?.Type)));

    private Formula SpellCall(IMethodSymbol method)
    {
        // Names and casts make the compiler pick the overload that was picked here.
        var arguments = new List<Formula>();
        foreach (IParameterSymbol wanted in method.Parameters)
        {
            if (argumentFor(wanted) is { } given)
            {
                string cast = wanted.Type.Same(given.Type) ? "" : $"({member.Speller.SpellStatic(wanted.Type)})";
                arguments.Add(Formula.Input(Formula.InputOf(given.Ordinal)).Between($"{Names.Escape(wanted.Name)}: {cast}", ""));
            }
        }

        string name = method.MethodKind == MethodKind.LocalFunction ? Bridges.ToLocalFunction(member, method) : Names.Escape(method.Name);
        Formula receiver = method.IsStatic ? Formula.Code(member.Speller.Spell(method.ContainingType)) : Formula.Input(Formula.Instance);
        string typeArguments = Names.Angled(method.TypeArguments.Select(member.Speller.Spell));
        return Formula.Join("", [receiver.Then($".{name}{typeArguments}("), Formula.Join(", ", arguments).Then(")")]);
    }
}
