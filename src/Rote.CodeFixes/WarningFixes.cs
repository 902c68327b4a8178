using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Simplification;
using Rote.Generator.Analyzers;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Rote.CodeFixes;

/// <summary>Answers a warning by stating a setting of <c>[Memoize]</c>, or by marking a parameter. The safest fix comes first.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class WarningFixes() : SyntaxFixes(Warnings.KeyByReference, Warnings.MutableResult, Warnings.CachePerRequest)
{
    private protected override IEnumerable<Fix> Find(Diagnostic diagnostic, SyntaxNode node, SemanticModel model)
    {
        AttributeSyntax? memoize = node.AncestorsAndSelf().FirstOrDefault(part => part is MemberDeclarationSyntax or LocalFunctionStatementSyntax)
            ?.ChildNodes().OfType<AttributeListSyntax>().SelectMany(list => list.Attributes)
            .FirstOrDefault(attribute => model.GetTypeInfo(attribute).Type?.ToDisplayString() == "Rote.MemoizeAttribute");
        return memoize is null ? []
            : diagnostic.Id == Warnings.MutableResult.Id ? StateCopyResult(memoize)
            : diagnostic.Id == Warnings.CachePerRequest.Id ? StateShared(memoize, diagnostic)
            : SteerKey(memoize, node as ParameterSyntax, diagnostic);
    }

    private static IEnumerable<Fix> StateCopyResult(AttributeSyntax memoize) =>
    [
        new("Give each caller a copy", memoize, WithSetting(memoize, "CopyResult", "true")),
        new("State that callers share the result", memoize, WithSetting(memoize, "CopyResult", "false")),
    ];

    private static IEnumerable<Fix> StateShared(AttributeSyntax memoize, Diagnostic diagnostic)
    {
        if (diagnostic.Properties.ContainsKey(Warnings.CanShareProperty))
        {
            yield return new("Share the cache between requests", memoize, WithSetting(memoize, "Shared", "true"));
        }

        yield return new("State that each request has its own cache", memoize, WithSetting(memoize, "Shared", "false"));
    }

    private static IEnumerable<Fix> SteerKey(AttributeSyntax memoize, ParameterSyntax? parameter, Diagnostic diagnostic)
    {
        if (diagnostic.Properties.TryGetValue(Warnings.KeyByIdProperty, out string? template))
        {
            yield return new($"Key by \"{template}\"", memoize, WithSetting(memoize, "Key", Literal(template!).Text)) { Kind = Warnings.KeyByIdProperty };
        }

        if (parameter is not null && diagnostic.Properties.ContainsKey(Warnings.CanKeyByReferenceProperty))
        {
            AttributeArgumentSyntax comparer = AttributeArgument(TypeOfExpression(Name("System.Collections.Generic.ReferenceEqualityComparer")));
            AttributeSyntax keyBy = Attribute(Name("Rote.KeyBy"), AttributeArgumentList([comparer]));
            yield return new("State that the key is the reference", parameter, WithAttribute(parameter, keyBy));
        }

        if (parameter is not null && diagnostic.Properties.ContainsKey(Warnings.CanLeaveOutProperty))
        {
            yield return new("Add [NotInKey]", parameter, WithAttribute(parameter, Attribute(Name("Rote.NotInKey"))));
        }
    }

    /// <summary>A full name that the editor shortens as far as the file's usings allow.</summary>
    private static NameSyntax Name(string fullName) => ParseName("global::" + fullName).WithAdditionalAnnotations(Simplifier.Annotation);

    private static ParameterSyntax WithAttribute(ParameterSyntax parameter, AttributeSyntax attribute)
    {
        ParameterSyntax bare = parameter.WithLeadingTrivia();
        AttributeListSyntax list = AttributeList([attribute]).WithLeadingTrivia(parameter.GetLeadingTrivia()).WithTrailingTrivia(Space);
        return bare.WithAttributeLists(bare.AttributeLists.Insert(0, list));
    }

    private static AttributeSyntax WithSetting(AttributeSyntax attribute, string setting, string value) =>
        attribute.ArgumentList?.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == setting) is { } stated
            ? attribute.ReplaceNode(stated.Expression, ParseExpression(value).WithTriviaFrom(stated.Expression))
            : attribute.AddArgumentListArguments(AttributeArgument(NameEquals(setting), null, ParseExpression(value)));
}
