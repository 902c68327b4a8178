using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Rote.Generator.Parsing;

namespace Rote.Generator.Analyzers;

/// <summary>Warns of memoized code that is valid and yet likely to miss, or to return a result that belongs elsewhere.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class WarningAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Warnings.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(static start =>
        {
            start.RegisterMemoizedMemberAction(static (member, report) =>
            {
                foreach (Diagnostic warning in member.IsValid ? Find(member) : [])
                {
                    report(warning);
                }
            });
            DelegateWarnings.Register(start);
        });
    }

    private static IEnumerable<Diagnostic> Find(MemoizedMember member) =>
        [.. ReferenceKeys.Find(member), .. MutableResults.Find(member), .. SharedCaches.Find(member), .. FindDisposableArguments(member)];

    private static IEnumerable<Diagnostic> FindDisposableArguments(MemoizedMember member) => member.Method.Parameters
        .Where(parameter => member.Settings.RefreshAfter is not null && parameter.Type.IsDisposable())
        .Select(parameter => Diagnostic.Create(Warnings.RefreshOutlivesArgument, member.LocationOf(parameter), member.DisplayName, parameter.Name));
}
