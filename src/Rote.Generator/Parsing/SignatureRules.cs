using Rote.Generator.Models;

namespace Rote.Generator.Parsing;

/// <summary>Finds a member's result, and checks it and the parameters.</summary>
internal static class SignatureRules
{
    private const string Tasks = "System.Threading.Tasks";

    internal static void Check(MemoizedMember member)
    {
        IMethodSymbol method = member.Method;
        (member.Result, member.Wrapper) = method.ReturnType switch
        {
            _ when member.IsConstructor => (member.Owner, ResultWrapper.None),
            INamedTypeSymbol task when task.Is(Tasks, "Task`1") => (task.TypeArguments[0], ResultWrapper.Task),
            INamedTypeSymbol task when task.Is(Tasks, "ValueTask`1") => (task.TypeArguments[0], ResultWrapper.ValueTask),
            var other => (other, ResultWrapper.None),
        };

        ITypeSymbol[] mentioned =
        [
            .. method.Parameters.Select(parameter => parameter.Type).Append(member.Result)
                .Concat(member.TypeParameters.SelectMany(parameter => parameter.ConstraintTypes)).SelectMany(Symbols.Mentions),
        ];
        member.IsIncomplete = mentioned.Any(type => type.TypeKind == TypeKind.Error || type.IsStatic) || IsHalfTyped(member);
        if (mentioned.OfType<INamedTypeSymbol>().SelectMany(Symbols.AndContainers).Select(FindNamingFault).FirstOrDefault(found => found is not null) is { } namingFault)
        {
            member.Report(Errors.UnsupportedType, member.NameLocation, namingFault);
        }

        CheckResult(member);
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            if (FindParameterFault(member, parameter) is { } fault)
            {
                member.Report(Errors.UnsupportedParameter, member.LocationOf(parameter), parameter.Name, fault);
            }
        }
    }

    /// <summary>Whether the declaration has a fault that the compiler reports, and would report again in generated code.</summary>
    private static bool IsHalfTyped(MemoizedMember member)
    {
        IMethodSymbol method = member.Method;
        string[] names = [member.Name, .. method.Parameters.Concat<ISymbol>(method.TypeParameters).Select(part => part.Name)];
        IParameterSymbol[] fromFirstDefault = [.. method.Parameters.SkipWhile(parameter => !ParameterModels.HasWrittenDefault(parameter))];
        return names.Contains("")
            || names.Skip(1).Distinct().Count() < names.Length - 1
            || method.Parameters.Any(parameter => parameter.Type.SpecialType == SpecialType.System_Void || (parameter.IsParams && parameter.Ordinal < method.Parameters.Length - 1))
            || fromFirstDefault.Any(parameter => !parameter.IsParams && !ParameterModels.HasWrittenDefault(parameter))
            || (member.Owner.IsStatic && !method.IsStatic)
            || member.Attribute.NamedArguments.Any(argument => argument.Value.Kind == TypedConstantKind.Error);
    }

    private static string? FindNamingFault(INamedTypeSymbol type) =>
        type.IsFileLocal ? $"'{type.Name}' is file-local, so generated code cannot name it. Make it internal."
        : !type.IsSystem() && !type.IsRefLikeType && type.GetAttributes().Any(attribute => attribute.AttributeClass.Is("System", "ObsoleteAttribute") && attribute.ConstructorArguments is [_, { Value: true }])
            ? $"'{type.Name}' is obsolete with an error, so generated code cannot name it. Replace it, or remove [Memoize]."
        : null;

    private static void CheckResult(MemoizedMember member)
    {
        ITypeSymbol result = member.Result;
        if (member.Wrapper == ResultWrapper.None && (result.SpecialType == SpecialType.System_Void || result.Is(Tasks, "Task") || result.Is(Tasks, "ValueTask")))
        {
            member.Report(Errors.NoResult, member.NameLocation, result.Display());
        }
        else if (FindResultFault(member, result) is { } fault)
        {
            member.Report(Errors.UnsupportedResult, member.NameLocation, fault);
        }
    }

    private static string? FindResultFault(MemoizedMember member, ITypeSymbol result) => result switch
    {
        _ when member.Method.RefKind != RefKind.None => "it is returned by reference. Return it by value.",
        _ when result.IsScalar() || result.IsString() => null,
        _ when result.IsPointer() => "it is a pointer. Return the data, or an nint.",
        _ when result.IsStackOnly() => $"'{result.Display()}' may only live on the stack. Return an array, a string or a Memory<T>.",
        _ when result.IsA("System.IO", "Stream") => "the first caller to read a stream would use it up. Return a byte[] or a ReadOnlyMemory<byte>.",
        _ when result.IsA("System.IO", "TextReader") => "the first caller to read it would use it up. Return a string.",
        _ when result.IsA("System.Linq", "IQueryable") => "a query runs again each time it is read. Return its rows, with ToList().",
        { TypeKind: TypeKind.Interface } when result.IsA("System.Collections.Generic", "IAsyncEnumerable`1") =>
            "an async sequence runs again each time it is read. Return a Task<List<T>>.",
        _ when result.IsA("System.Collections", "IEnumerator") || result.IsA("System.Collections.Generic", "IAsyncEnumerator`1") =>
            "the first caller would use up an enumerator. Return an IEnumerable<T> or a list.",
        _ when result.IsAwaitable() && !member.IsConstructor =>
            $"a failure inside '{result.Display()}' would be remembered too. Return a Task<T> or ValueTask<T> of the value itself.",
        _ => null,
    };

    private static string? FindParameterFault(MemoizedMember member, IParameterSymbol parameter) => parameter switch
    {
        { RefKind: RefKind.Out } => "is 'out', and a hit would not set it. Return a tuple instead.",
        { RefKind: RefKind.Ref } => "is 'ref', and a hit would not update it. Pass it by value or with 'in', and return any new value.",
        _ when parameter.Type.IsPointer() => "is a pointer, which says nothing of the data behind it. Take a span or an array.",
        { Type.SpecialType: SpecialType.System_TypedReference or SpecialType.System_ArgIterator or SpecialType.System_RuntimeArgumentHandle } =>
            $"is a {parameter.Type.Name}, which cannot be passed on. Take the value itself.",
        _ when parameter.Type.IsStackOnly() && parameter.Type.SpanItem() is null && member.Wrapper != ResultWrapper.None =>
            "may only live on the stack, and an async body outlives the call. Take an ordinary type.",
        _ when parameter.Type.IsToken() && member.Method.Parameters.Take(parameter.Ordinal).Any(earlier => earlier.Type.IsToken()) =>
            "is a second CancellationToken. Link the tokens, and pass one.",
        _ => null,
    };
}
