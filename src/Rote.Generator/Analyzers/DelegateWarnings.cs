using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Rote.Generator.Parsing;

namespace Rote.Generator.Analyzers;

/// <summary>Gives <c>Memo.Of</c>, <c>Memo.Recursive</c> and <c>MemoCache&lt;TKey, TValue&gt;</c> the warnings that their arguments allow.</summary>
internal static class DelegateWarnings
{
    internal static void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterOperationAction(CheckFunction, OperationKind.Invocation);
        start.RegisterOperationAction(CheckCache, OperationKind.ObjectCreation);
    }

    private static void CheckFunction(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (call.TargetMethod is not { Name: "Of" or "Recursive", ReturnType: INamedTypeSymbol { DelegateInvokeMethod: { } invoke } } method
            || !method.ContainingType.Is("Rote", "Memo"))
        {
            return;
        }

        string name = $"Memo.{method.Name}";
        IOperation? key = Argument(call, "key");
        if (key is { Type: INamedTypeSymbol { DelegateInvokeMethod: { } computeKey } })
        {
            CheckKey(context, key.Syntax.GetLocation(), name, "the result of the key function", computeKey.ReturnType, "Return its data, or give it equality");
        }

        // The function's own parameters have the names and the attributes. They line up with the delegate's from the end.
        IMethodSymbol? written = (Argument(call, "function") as IDelegateCreationOperation)?.Target switch
        {
            IAnonymousFunctionOperation lambda => lambda.Symbol,
            IMethodReferenceOperation group => group.Method,
            _ => null,
        };
        bool refreshes = Argument(call, "options")?.Descendants().Any(SetsRefreshAfter) == true;
        foreach (IParameterSymbol passed in invoke.Parameters)
        {
            IParameterSymbol? own = written?.Parameters.ElementAtOrDefault(written.Parameters.Length - invoke.Parameters.Length + passed.Ordinal);
            Location location = own is not null && written!.MethodKind == MethodKind.AnonymousFunction ? own.Locations[0] : call.Syntax.GetLocation();
            if (key is null && own is not null && (own.RoteAttribute("NotInKeyAttribute") ?? own.RoteAttribute("KeyByAttribute")) is null)
            {
                CheckKey(context, location, name, $"'{own.Name}'", passed.Type, "Key by its data with a key function or [KeyBy], give it equality, or add [NotInKey]");
            }

            if (refreshes && passed.Type.IsDisposable())
            {
                context.ReportDiagnostic(Diagnostic.Create(Warnings.RefreshOutlivesArgument, location, name, (own ?? passed).Name));
            }
        }
    }

    private static void CheckCache(OperationAnalysisContext context)
    {
        if (context.Operation.Type is INamedTypeSymbol cache && cache.Is("Rote", "MemoCache`2"))
        {
            CheckKey(context, context.Operation.Syntax.GetLocation(), cache.Display(), "'TKey'", cache.TypeArguments[0], "Key by its data, or give it equality");
        }
    }

    private static void CheckKey(OperationAnalysisContext context, Location location, string function, string subject, ITypeSymbol type, string advice)
    {
        if (ReferenceKeys.FindIn(type) is { } found)
        {
            context.ReportDiagnostic(Diagnostic.Create(Warnings.KeyByReference, location, function, ReferenceKeys.Relate(subject, type, found), found.Display(), advice));
        }
    }

    private static IOperation? Argument(IInvocationOperation call, string name) => call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == name)?.Value;

    private static bool SetsRefreshAfter(IOperation operation) =>
        operation is ISimpleAssignmentOperation { Target: IPropertyReferenceOperation { Property.Name: "RefreshAfter" }, Value.ConstantValue.HasValue: false };
}
