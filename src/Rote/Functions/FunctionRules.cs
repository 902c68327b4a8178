using System.Collections;
using Rote.CompilerServices;
using Rote.Keys.Reading;
using Rote.Shared;

namespace Rote.Functions;

/// <summary>Refuses, when a function is made, what the generator refuses for a member at compile time.</summary>
internal static class FunctionRules
{
    /// <summary>Describes a function to the engine, with a copy of its options so that later changes to them do nothing.</summary>
    internal static MemoFunction Describe(
        string name,
        string member,
        IEnumerable<string> keyNames,
        string[] argumentNames,
        Type[] argumentTypes,
        Type result,
        MemoTraits traits,
        MemoOptions? options,
        bool mayBeAsync = false)
    {
        if (!string.IsNullOrWhiteSpace(options?.Name))
        {
            name = member = Typed.Trim(options.Name);
        }

        ThrowIfNotStorable(name, result);
        if (argumentTypes.Index().Where(argument => argument.Item == typeof(CancellationToken)).ToArray() is [_, var second, ..])
        {
            throw new ArgumentException($"{name}: '{argumentNames[second.Index]}' is a second CancellationToken. Link the tokens, and pass one.");
        }

        if (options is not null)
        {
            options = options with { Tags = options.Tags?.ToArray() };
            ThrowIfSenseless(name, options, mayBeAsync || traits.HasFlag(MemoTraits.Async));
        }

        return new(name, member, string.Join(',', keyNames), string.Join(',', argumentNames), traits, options)
        {
            Id = options is { Persist: true } ? $"{name}({string.Join(", ", argumentTypes.Select(type => type.ToString()))}): {result}" : null,
        };
    }

    /// <summary>Gives the <c>T</c> of a <c>Task&lt;T&gt;</c> or a <c>ValueTask&lt;T&gt;</c>, and null for other types.</summary>
    internal static Type? AwaitedType(Type type) => Is(type, typeof(Task<>)) || Is(type, typeof(ValueTask<>)) ? type.GenericTypeArguments[0] : null;

    internal static InvalidOperationException NullTask(MemoFunction function) => new($"{function.Name} returned null instead of a task.");

    private static void ThrowIfSenseless(string name, MemoOptions options, bool isAsync)
    {
        options.ThrowIfOutOfRange(name);
        string? conflict =
            options.Persist && string.IsNullOrWhiteSpace(options.Name)
                ? "Persist needs a Name, which tells this function's stored results from those of every other."
            : options.Persist && string.IsNullOrWhiteSpace(options.Version)
                ? "Persist needs a Version, because the code of a delegate has no fingerprint. Change it whenever the code changes."
            : OptionRules.FindConflict(options.ExpireAfter, options.ExpireAfterIdle, options.RefreshAfter, options.StaleOnError, options.Timeout, isAsync);
        if (conflict is not null)
        {
            throw new ArgumentException($"{name}: {conflict}", nameof(options));
        }
    }

    private static void ThrowIfNotStorable(string name, Type result)
    {
        string? advice =
            AwaitedType(result) is { } awaited ? $"A task that failed would be kept. Make the result {Literals.NameOf(awaited)}, and compute it asynchronously."
            : result == typeof(void) || result == typeof(ValueTask) || result.IsAssignableTo(typeof(Task)) ? "There is no result to remember. Return a value."
            : Is(result, typeof(IAsyncEnumerable<>)) || result.IsAssignableTo(typeof(IQueryable)) ? "It would run again for each caller. Return a list."
            : result.IsAssignableTo(typeof(Stream)) || result.IsAssignableTo(typeof(TextReader)) || result.IsAssignableTo(typeof(IEnumerator))
                ? "The first caller would use it up. Return its contents."
            : result.IsByRef || result.IsByRefLike || result.IsPointer || result.IsFunctionPointer ? "It cannot be kept on the heap. Return a copy."
            : null;
        if (advice is not null)
        {
            throw new ArgumentException($"{name}: a result of type {Literals.NameOf(result)} cannot be memoized. {advice}");
        }
    }

    private static bool Is(Type type, Type definition) => type.IsGenericType && type.GetGenericTypeDefinition() == definition;
}
