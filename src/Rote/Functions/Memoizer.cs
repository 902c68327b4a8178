using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Rote.CompilerServices;

namespace Rote.Functions;

/// <summary>Marks a function that returns its value.</summary>
internal readonly struct ReturnsValue;

/// <summary>Marks a function that returns a <see cref="Task{TResult}"/>.</summary>
internal readonly struct ReturnsTask;

/// <summary>Marks a function that returns a <see cref="ValueTask{TResult}"/>.</summary>
internal readonly struct ReturnsValueTask;

/// <summary>A function to memoize, and how.</summary>
/// <param name="Written">The delegate that the user wrote, which has the names and attributes.</param>
/// <param name="Options">The user's settings.</param>
/// <param name="Traits">What the engine must know, apart from whether the function is async.</param>
internal readonly record struct FunctionRequest(Delegate Written, MemoOptions? Options, MemoTraits Traits = MemoTraits.None);

/// <summary>Picks the implementation for a function's result. Each method returns a delegate of the function's own type.</summary>
internal static class Memoizer
{
    internal static Delegate Sync<T1, T2, T3, T4, TResult>(Callable<T1, T2, T3, T4, TResult> body, FunctionRequest request) =>
        Sync(body, NoKeyFunction<T1, T2, T3, T4>(), request);

    internal static Delegate Async<T1, T2, T3, T4, TValue>(Callable<T1, T2, T3, T4, Task<TValue>> body, FunctionRequest request) =>
        Async(body, NoKeyFunction<T1, T2, T3, T4>(), request);

    internal static Delegate Async<T1, T2, T3, T4, TValue>(Callable<T1, T2, T3, T4, ValueTask<TValue>> body, FunctionRequest request) =>
        Async(body, NoKeyFunction<T1, T2, T3, T4>(), request);

    internal static Delegate Sync<T1, T2, T3, T4, TResult, TKey>(Callable<T1, T2, T3, T4, TResult> body, Callable<T1, T2, T3, T4, TKey> key, FunctionRequest request) =>
        FunctionRules.AwaitedType(typeof(TResult)) is { } value
            ? AsyncByReflection(body, key, request, value)
            : Memoized<T1, T2, T3, T4, TResult, TResult, ReturnsValue>.Create(body, key, request);

    internal static Delegate Async<T1, T2, T3, T4, TValue, TKey>(Callable<T1, T2, T3, T4, Task<TValue>> body, Callable<T1, T2, T3, T4, TKey> key, FunctionRequest request) =>
        Memoized<T1, T2, T3, T4, Task<TValue>, TValue, ReturnsTask>.Create(body, key, request);

    internal static Delegate Async<T1, T2, T3, T4, TValue, TKey>(Callable<T1, T2, T3, T4, ValueTask<TValue>> body, Callable<T1, T2, T3, T4, TKey> key, FunctionRequest request) =>
        Memoized<T1, T2, T3, T4, ValueTask<TValue>, TValue, ReturnsValueTask>.Create(body, key, request);

    /// <summary>The key function of a function that has none.</summary>
    private static Callable<T1, T2, T3, T4, Unused> NoKeyFunction<T1, T2, T3, T4>() => default;

    /// <summary>
    /// Handles a task that the compiler saw only as a type argument, as in <c>Memo.Recursive&lt;int, Task&lt;long&gt;&gt;</c>.
    /// Storing it like any other result would keep its failures.
    /// </summary>
    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = "The type parameters ask for no members.")]
    private static Delegate AsyncByReflection<T1, T2, T3, T4, TResult, TKey>(
        Callable<T1, T2, T3, T4, TResult> body, Callable<T1, T2, T3, T4, TKey> key, FunctionRequest request, Type value)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            throw new NotSupportedException(
                $"{FunctionOrigin.Of(request.Written).Name}: under Native AOT a task cannot be a type argument. Call Memo.Of and let it infer its type arguments.");
        }

        Type kind = typeof(TResult).IsValueType ? typeof(ReturnsValueTask) : typeof(ReturnsTask);
        var factory = (Factory<T1, T2, T3, T4, TResult, TKey>)Activator.CreateInstance(
            typeof(Factory<,,,,,,,>).MakeGenericType(typeof(T1), typeof(T2), typeof(T3), typeof(T4), typeof(TResult), typeof(TKey), value, kind))!;
        return factory.Create(body, key, request);
    }

    private abstract class Factory<T1, T2, T3, T4, TResult, TKey>
    {
        internal abstract Delegate Create(Callable<T1, T2, T3, T4, TResult> body, Callable<T1, T2, T3, T4, TKey> key, FunctionRequest request);
    }

    private sealed class Factory<T1, T2, T3, T4, TResult, TKey, TValue, TKind> : Factory<T1, T2, T3, T4, TResult, TKey>
        where TKind : struct
    {
        internal override Delegate Create(Callable<T1, T2, T3, T4, TResult> body, Callable<T1, T2, T3, T4, TKey> key, FunctionRequest request) =>
            Memoized<T1, T2, T3, T4, TResult, TValue, TKind>.Create(body, key, request);
    }
}
