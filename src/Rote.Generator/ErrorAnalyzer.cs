using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Rote.Generator.Parsing;

namespace Rote.Generator;

/// <summary>Reports each use of <c>[Memoize]</c> that the generator passes over.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ErrorAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Errors.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // Files that look generated may carry the attribute too.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(static start =>
        {
            bool weaves = start.Options.AnalyzerConfigOptionsProvider.GlobalOptions.TryGetValue("build_property.RoteWeaves", out string? value)
                && value == "true";
            start.RegisterMemoizedMemberAction((member, report) =>
            {
                if (!weaves)
                {
                    report(Diagnostic.Create(Errors.NoBuildTargets, member.AttributeLocation, member.DisplayName));
                }

                member.Errors.ForEach(report);
            });
        });
    }
}
