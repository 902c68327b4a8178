using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Rote.Generator.Models;

namespace Rote.Generator.Parsing;

/// <summary>Applies the three forms of <c>[KeyBy]</c> to a parameter's key part.</summary>
internal static class KeyByParser
{
    internal static KeyPart? Apply(MemoizedMember member, KeyPart whole, IParameterSymbol parameter, AttributeData keyBy)
    {
        if (keyBy.ConstructorArguments is not [{ Kind: not (TypedConstantKind.Error or TypedConstantKind.Array), Value: not IErrorTypeSymbol } argument])
        {
            member.IsIncomplete = true;
            return null;
        }

        ExpressionSyntax? syntax = (keyBy.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax)?.ArgumentList?.Arguments.FirstOrDefault()?.Expression;
        if (argument.Value is string function)
        {
            return KeyFunctions.BindKeyBy(member, whole, function, syntax);
        }

        KeyPart? part = null;
        string? fault = argument.Value switch
        {
            int comparison => ByComparison(member, whole, (StringComparison)comparison, out part),
            ITypeSymbol comparer => ByComparer(member, whole, comparer, out part),
            _ => "it is null. Give it nameof a method, a StringComparison or typeof a comparer.",
        };
        if (fault is not null)
        {
            member.Report(Errors.BadComparer, syntax?.GetLocation() ?? member.LocationOf(parameter), parameter.Name, fault);
        }

        return part;
    }

    private static string? ByComparison(MemoizedMember member, KeyPart whole, StringComparison comparison, out KeyPart? part)
    {
        part = null;
        if (!whole.Type.IsString() && whole.Type.SpanItem()?.SpecialType != SpecialType.System_Char)
        {
            return $"a StringComparison needs a string, and this is '{whole.Type.Display()}'. Use a key function or a comparer.";
        }

        if (comparison is < StringComparison.CurrentCulture or > StringComparison.OrdinalIgnoreCase)
        {
            return $"{(int)comparison} is no StringComparison. Use one of its named values.";
        }

        part = whole with
        {
            Type = member.Compilation.GetSpecialType(SpecialType.System_String),
            Value = whole.Type.IsString() ? whole.Value : whole.Value.Then(".ToString()"),
            Spec = $"{whole.Spec} by {comparison}",
            Comparison = comparison,
        };
        return null;
    }

    private static string? ByComparer(MemoizedMember member, KeyPart whole, ITypeSymbol comparer, out KeyPart? part)
    {
        part = null;
        if (comparer is INamedTypeSymbol { IsUnboundGenericType: true })
        {
            return $"'{comparer.Name}' lacks its type arguments. State them.";
        }

        ITypeSymbol? compared = comparer.AllInterfaces
            .Where(candidate => candidate.Is("System.Collections.Generic", "IEqualityComparer`1"))
            .Select(candidate => candidate.TypeArguments[0])
            .Where(candidate => member.Compilation.ClassifyConversion(whole.Type, candidate) is { IsImplicit: true } conversion
                && (conversion.IsIdentity || conversion.IsReference || conversion.IsBoxing))
            .OrderByDescending(whole.Type.Same)
            .FirstOrDefault();
        if (compared is null)
        {
            return $"'{comparer.Display()}' cannot compare it. Implement IEqualityComparer<{whole.Type.Display()}>.";
        }

        if (comparer.Mentions().OfType<INamedTypeSymbol>().SelectMany(Symbols.AndContainers).Any(type => type.IsFileLocal))
        {
            return $"'{comparer.Display()}' is file-local, so generated code cannot name it. Make it internal.";
        }

        if (FindCreation(member, (INamedTypeSymbol)comparer) is not { } creation)
        {
            return $"'{comparer.Display()}' cannot be created. Give it a constructor without parameters, or a static Instance or Default."
                + (comparer.Is("System", "StringComparer") ? " For strings, pass a StringComparison." : "");
        }

        part = whole with { Spec = $"{whole.Spec} by {comparer.Name}", Comparer = new ComparerModel(creation, member.Speller.SpellStatic(compared)) };
        return null;
    }

    private static string? FindCreation(MemoizedMember member, INamedTypeSymbol comparer)
    {
        bool IsAccessible(ISymbol symbol) => member.Compilation.IsSymbolAccessibleWithin(symbol, member.Owner, comparer);

        string type = member.Speller.Spell(comparer);
        if (!comparer.IsAbstract && comparer.InstanceConstructors.Any(constructor => constructor.Parameters.IsEmpty && IsAccessible(constructor)))
        {
            return $"new {type}()";
        }

        ISymbol? shared = comparer.GetMembers("Instance").Concat(comparer.GetMembers("Default")).FirstOrDefault(candidate =>
            candidate.IsStatic && IsAccessible(candidate) && comparer.Same((candidate as IFieldSymbol)?.Type ?? (candidate as IPropertySymbol)?.Type));
        return shared is null ? null : $"{type}.{shared.Name}";
    }
}
