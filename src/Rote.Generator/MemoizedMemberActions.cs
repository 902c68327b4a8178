using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Rote.Generator.Parsing;

namespace Rote.Generator;

/// <summary>Lets an analyzer visit everything that carries <c>[Memoize]</c>.</summary>
internal static class MemoizedMemberActions
{
    private static readonly ConditionalWeakTable<ISymbol, MemoizedMember?> Parsed = new();

    /// <summary>Calls <paramref name="action"/> once with each parsed member, valid or not, and a way to report on it.</summary>
    internal static void RegisterMemoizedMemberAction(this CompilationStartAnalysisContext start, Action<MemoizedMember, Action<Diagnostic>> action)
    {
        start.RegisterSymbolAction(
            context =>
            {
                // Both halves of a partial member show the attribute.
                if (context.Symbol is not (IMethodSymbol { PartialDefinitionPart: not null } or IPropertySymbol { PartialDefinitionPart: not null })
                    && ParseOnce(context.Symbol, context.Compilation) is { } member)
                {
                    action(member, context.ReportDiagnostic);
                }
            },
            SymbolKind.Method,
            SymbolKind.Property);

        start.RegisterSyntaxNodeAction(
            context =>
            {
                ISymbol? function = context.Node switch
                {
                    LocalFunctionStatementSyntax { AttributeLists.Count: > 0 } local => context.SemanticModel.GetDeclaredSymbol(local, context.CancellationToken),
                    LambdaExpressionSyntax { AttributeLists.Count: > 0 } lambda => context.SemanticModel.GetSymbolInfo(lambda, context.CancellationToken).Symbol,
                    _ => null,
                };
                if (function is not null && MemberParser.Parse(function, context.Compilation) is { } member)
                {
                    action(member, context.ReportDiagnostic);
                }
            },
            SyntaxKind.LocalFunctionStatement,
            SyntaxKind.ParenthesizedLambdaExpression);
    }

    /// <summary>The analyzers share what is parsed, and so must not change it.</summary>
    private static MemoizedMember? ParseOnce(ISymbol symbol, Compilation compilation) =>
        symbol.GetAttributes().IsEmpty ? null : Parsed.GetValue(symbol, _ => MemberParser.Parse(symbol, compilation));
}
