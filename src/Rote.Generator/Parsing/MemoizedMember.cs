using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Rote.Generator.Models;
using Rote.Shared;

namespace Rote.Generator.Parsing;

/// <summary>A use of <c>[Memoize]</c>, in symbols. Analyzers read it; the generator turns it into a <see cref="MemberModel"/>.</summary>
internal sealed class MemoizedMember(ISymbol symbol, IMethodSymbol method, AttributeData attribute, Compilation compilation)
{
    /// <summary>The method, property, constructor or function that has the attribute.</summary>
    internal ISymbol Symbol => symbol;

    /// <summary>The same, or the property's accessor.</summary>
    internal IMethodSymbol Method => method;

    internal AttributeData Attribute => attribute;

    internal Compilation Compilation => compilation;

    internal INamedTypeSymbol Owner => symbol.ContainingType;

    internal bool IsConstructor => method.MethodKind == MethodKind.Constructor;

    internal bool IsLocalFunction => method.MethodKind == MethodKind.LocalFunction;

    internal bool HasInstance => !method.IsStatic && !IsConstructor;

    internal bool IsPerInstance => HasCachePerInstance(symbol, attribute);

    /// <summary>The name as callers write it: <c>Get</c> for a constructor, <c>Item</c> for an indexer.</summary>
    internal string Name => HandleNames.SimpleName(symbol);

    /// <summary>The type parameters of the method, after those of the methods around a local function.</summary>
    internal ImmutableArray<ITypeParameterSymbol> TypeParameters { get; } = TypeParametersOf(method);

    internal TypeSpeller Speller => field ??= new TypeSpeller(compilation, Owner, TypeParameters);

    /// <summary>The result without its task.</summary>
    internal ITypeSymbol Result { get; set; } = method.ReturnType;

    internal ResultWrapper Wrapper { get; set; }

    internal Settings Settings { get; set; } = new();

    internal List<KeyPart> Key { get; } = [];

    internal List<Formula> Tags { get; } = [];

    /// <summary>Declarations that formulas rely on.</summary>
    internal List<string> Helpers { get; } = [];

    /// <summary>The start of the handle's name.</summary>
    internal string Stem { get; set; } = "";

    internal List<Diagnostic> Errors { get; } = [];

    /// <summary>Whether the compiler has an error of its own for this member.</summary>
    internal bool IsIncomplete { get; set; }

    /// <summary>Whether every property is filled in and code can be generated.</summary>
    internal bool IsValid => Errors.Count == 0 && !IsIncomplete;

    internal Location AttributeLocation => attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation() ?? Location.None;

    internal Location NameLocation => LocationOf(symbol);

    /// <summary>The name in messages.</summary>
    internal string DisplayName => symbol switch
    {
        IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } => "lambda",
        IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor } => Owner.Name,
        IPropertySymbol { IsIndexer: true } => "this[]",
        _ => Name,
    };

    internal static bool HasCachePerInstance(ISymbol symbol, AttributeData attribute) =>
        !symbol.IsStatic && symbol is not IMethodSymbol { MethodKind: MethodKind.Constructor }
        && !symbol.ContainingType.IsValueType && attribute.Named("Shared").Value is not true;

    /// <summary>The expression given for a setting, or for one item of it.</summary>
    internal ExpressionSyntax? SyntaxOf(string setting, int item = -1)
    {
        ExpressionSyntax? value = (attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax)?.ArgumentList?.Arguments
            .FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == setting)?.Expression;
        IEnumerable<ExpressionSyntax?> items = value switch
        {
            CollectionExpressionSyntax collection => collection.Elements.Select(element => (element as ExpressionElementSyntax)?.Expression),
            ImplicitArrayCreationExpressionSyntax array => array.Initializer.Expressions,
            ArrayCreationExpressionSyntax { Initializer: { } initializer } => initializer.Expressions,
            _ => [],
        };
        return items.ElementAtOrDefault(item) ?? value;
    }

    internal Location LocationOf(string setting, int item = -1) => SyntaxOf(setting, item)?.GetLocation() ?? AttributeLocation;

    internal Location LocationOf(ISymbol part) => part.Locations.FirstOrDefault(location => location.IsInSource) ?? AttributeLocation;

    internal void Report(DiagnosticDescriptor error, Location location, params object[] details) =>
        Errors.Add(Diagnostic.Create(error, location, [DisplayName, .. details]));

    /// <summary>Reports a name that was not found, with the nearest of the valid ones.</summary>
    internal void ReportUnknown(DiagnosticDescriptor error, Location location, string setting, string fault, string name, IEnumerable<string> valid)
    {
        string[] names = [.. valid.Distinct()];
        ImmutableDictionary<string, string?> properties = ImmutableDictionary<string, string?>.Empty.Add(Generator.Errors.MisspeltProperty, name);
        if (Spelling.Nearest(name, names) is { } nearest)
        {
            properties = properties.Add(Generator.Errors.SuggestionProperty, nearest);
            fault += $" Did you mean '{nearest}'?";
        }
        else if (names.Length > 0)
        {
            fault += $" There {(names.Length == 1 ? "is" : "are")}: {string.Join(", ", names.Take(8))}{(names.Length > 8 ? ", ..." : ".")}";
        }

        Errors.Add(Diagnostic.Create(error, location, properties, DisplayName, setting, fault));
    }

    private static ImmutableArray<ITypeParameterSymbol> TypeParametersOf(IMethodSymbol method) =>
        method.ContainingSymbol is IMethodSymbol outer ? TypeParametersOf(outer).AddRange(method.TypeParameters) : method.TypeParameters;
}
