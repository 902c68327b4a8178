using System.Collections.Immutable;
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
public sealed class WarningFixes : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Warnings.KeyByReference.Id, Warnings.MutableResult.Id, Warnings.CachePerRequest.Id];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        SemanticModel model = (await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false))!;
        SyntaxNode root = await model.SyntaxTree.GetRootAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            Register(context, diagnostic, root, model);
        }
    }

    private static void Register(CodeFixContext context, Diagnostic diagnostic, SyntaxNode root, SemanticModel model)
    {
        SyntaxNode node = root.FindNode(diagnostic.Location.SourceSpan);
        AttributeSyntax? memoize = node.AncestorsAndSelf().FirstOrDefault(part => part is MemberDeclarationSyntax or LocalFunctionStatementSyntax)
            ?.ChildNodes().OfType<AttributeListSyntax>().SelectMany(list => list.Attributes)
            .FirstOrDefault(attribute => model.GetTypeInfo(attribute, context.CancellationToken).Type?.ToDisplayString() == "Rote.MemoizeAttribute");

        if (diagnostic.Id == Warnings.MutableResult.Id)
        {
            OfferSetting("Give each caller a copy", "CopyResult", "true");
            OfferSetting("State that callers share the result", "CopyResult", "false");
        }
        else if (diagnostic.Id == Warnings.CachePerRequest.Id)
        {
            if (diagnostic.Properties.ContainsKey(Warnings.CanShareProperty))
            {
                OfferSetting("Share the cache between requests", "Shared", "true");
            }

            OfferSetting("State that each request has its own cache", "Shared", "false");
        }
        else
        {
            if (diagnostic.Properties.TryGetValue(Warnings.KeyByIdProperty, out string? template))
            {
                OfferSetting($"Key by \"{template}\"", "Key", Literal(template!).Text, kind: Warnings.KeyByIdProperty);
            }

            OfferAttribute(
                Warnings.CanKeyByReferenceProperty,
                "State that the key is the reference",
                "Rote.KeyBy",
                TypeOfExpression(Name("System.Collections.Generic.ReferenceEqualityComparer")));
            OfferAttribute(Warnings.CanLeaveOutProperty, "Add [NotInKey]", "Rote.NotInKey");
        }

        void OfferSetting(string title, string setting, string value, string? kind = null)
        {
            if (memoize is not null)
            {
                context.Offer(title, diagnostic, () => root.ReplaceNode(memoize, WithSetting(memoize, setting, ParseExpression(value))), kind);
            }
        }

        void OfferAttribute(string condition, string title, string name, ExpressionSyntax? argument = null)
        {
            if (diagnostic.Properties.ContainsKey(condition) && node is ParameterSyntax parameter)
            {
                AttributeSyntax attribute = Attribute(Name(name), argument is null ? null : AttributeArgumentList([AttributeArgument(argument)]));
                context.Offer(title, diagnostic, () => root.ReplaceNode(parameter, WithAttribute(parameter, attribute)));
            }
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

    private static AttributeSyntax WithSetting(AttributeSyntax attribute, string setting, ExpressionSyntax value) =>
        attribute.ArgumentList?.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == setting) is { } stated
            ? attribute.ReplaceNode(stated.Expression, value.WithTriviaFrom(stated.Expression))
            : attribute.AddArgumentListArguments(AttributeArgument(NameEquals(setting), null, value));
}
