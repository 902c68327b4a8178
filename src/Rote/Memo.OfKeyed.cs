using System.Runtime.CompilerServices;
using Rote.Functions;
using Keep = System.Diagnostics.CodeAnalysis.DynamicallyAccessedMembersAttribute;

namespace Rote;

public static partial class Memo
{
    /// <summary>Returns a function that remembers its results under the key that <paramref name="key"/> computes from the arguments.</summary>
    /// <exception cref="ArgumentException">The options make no sense, or the result cannot be memoized.</exception>
    public static Func<T1, TResult> Of<T1, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, TResult> function, Func<T1, TKey> key, MemoOptions? options = null) =>
        (Func<T1, TResult>)Memoizer.Sync(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    public static Func<T1, T2, TResult> Of<T1, T2, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, T2, TResult> function, Func<T1, T2, TKey> key, MemoOptions? options = null) =>
        (Func<T1, T2, TResult>)Memoizer.Sync(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    public static Func<T1, T2, T3, TResult> Of<T1, T2, T3, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, TResult> function, Func<T1, T2, T3, TKey> key, MemoOptions? options = null) =>
        (Func<T1, T2, T3, TResult>)Memoizer.Sync(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    public static Func<T1, T2, T3, T4, TResult> Of<T1, T2, T3, T4, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, T4, TResult> function, Func<T1, T2, T3, T4, TKey> key, MemoOptions? options = null) =>
        (Func<T1, T2, T3, T4, TResult>)Memoizer.Sync(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    [OverloadResolutionPriority(TaskFirst)]
    public static Func<T1, Task<TResult>> Of<T1, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, Task<TResult>> function, Func<T1, TKey> key, MemoOptions? options = null) =>
        (Func<T1, Task<TResult>>)Memoizer.Async(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    [OverloadResolutionPriority(TaskFirst)]
    public static Func<T1, T2, Task<TResult>> Of<T1, T2, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, T2, Task<TResult>> function, Func<T1, T2, TKey> key, MemoOptions? options = null) =>
        (Func<T1, T2, Task<TResult>>)Memoizer.Async(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    [OverloadResolutionPriority(TaskFirst)]
    public static Func<T1, T2, T3, Task<TResult>> Of<T1, T2, T3, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, Task<TResult>> function, Func<T1, T2, T3, TKey> key, MemoOptions? options = null) =>
        (Func<T1, T2, T3, Task<TResult>>)Memoizer.Async(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    [OverloadResolutionPriority(TaskFirst)]
    public static Func<T1, T2, T3, T4, Task<TResult>> Of<T1, T2, T3, T4, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, T4, Task<TResult>> function, Func<T1, T2, T3, T4, TKey> key, MemoOptions? options = null) =>
        (Func<T1, T2, T3, T4, Task<TResult>>)Memoizer.Async(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    [OverloadResolutionPriority(ValueTaskNext)]
    public static Func<T1, ValueTask<TResult>> Of<T1, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, ValueTask<TResult>> function, Func<T1, TKey> key, MemoOptions? options = null) =>
        (Func<T1, ValueTask<TResult>>)Memoizer.Async(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    [OverloadResolutionPriority(ValueTaskNext)]
    public static Func<T1, T2, ValueTask<TResult>> Of<T1, T2, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, T2, ValueTask<TResult>> function, Func<T1, T2, TKey> key, MemoOptions? options = null) =>
        (Func<T1, T2, ValueTask<TResult>>)Memoizer.Async(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    [OverloadResolutionPriority(ValueTaskNext)]
    public static Func<T1, T2, T3, ValueTask<TResult>> Of<T1, T2, T3, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, ValueTask<TResult>> function, Func<T1, T2, T3, TKey> key, MemoOptions? options = null) =>
        (Func<T1, T2, T3, ValueTask<TResult>>)Memoizer.Async(Callable.Of(function), Callable.Of(key), new(function, options));

    /// <inheritdoc cref="Of{T1, TKey, TResult}(Func{T1, TResult}, Func{T1, TKey}, MemoOptions?)"/>
    [OverloadResolutionPriority(ValueTaskNext)]
    public static Func<T1, T2, T3, T4, ValueTask<TResult>> Of<T1, T2, T3, T4, [Keep(Fields)] TKey, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, T4, ValueTask<TResult>> function, Func<T1, T2, T3, T4, TKey> key, MemoOptions? options = null) =>
        (Func<T1, T2, T3, T4, ValueTask<TResult>>)Memoizer.Async(Callable.Of(function), Callable.Of(key), new(function, options));
}
