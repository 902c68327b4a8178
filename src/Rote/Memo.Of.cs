using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Rote.Functions;
using Keep = System.Diagnostics.CodeAnalysis.DynamicallyAccessedMembersAttribute;

namespace Rote;

public static partial class Memo
{
    // Keys and copies read the fields of records and structs, which Native AOT hides unless asked.
    internal const DynamicallyAccessedMemberTypes Fields = DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.NonPublicFields;

    // An async lambda fits the overloads for both kinds of task, and any task fits the plain one.
    private const int TaskFirst = 2;
    private const int ValueTaskNext = 1;

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    public static Func<TResult> Of<[Keep(Fields)] TResult>(
        Func<TResult> function, MemoOptions? options = null) =>
        (Func<TResult>)Memoizer.Sync(Callable.Of(function), new(function, options));

    /// <summary>
    /// Returns a function that remembers its results. It has a cache of its own, which <see cref="CacheOf(Delegate)"/> finds
    /// and which dies with it. A <see cref="CancellationToken"/> is never in the key.
    /// </summary>
    /// <exception cref="ArgumentException">The options make no sense, or the result cannot be memoized.</exception>
    public static Func<T1, TResult> Of<[Keep(Fields)] T1, [Keep(Fields)] TResult>(
        Func<T1, TResult> function, MemoOptions? options = null) =>
        (Func<T1, TResult>)Memoizer.Sync(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    public static Func<T1, T2, TResult> Of<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] TResult>(
        Func<T1, T2, TResult> function, MemoOptions? options = null) =>
        (Func<T1, T2, TResult>)Memoizer.Sync(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    public static Func<T1, T2, T3, TResult> Of<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] T3, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, TResult> function, MemoOptions? options = null) =>
        (Func<T1, T2, T3, TResult>)Memoizer.Sync(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    public static Func<T1, T2, T3, T4, TResult> Of<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] T3, [Keep(Fields)] T4, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, T4, TResult> function, MemoOptions? options = null) =>
        (Func<T1, T2, T3, T4, TResult>)Memoizer.Sync(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(TaskFirst)]
    public static Func<Task<TResult>> Of<[Keep(Fields)] TResult>(
        Func<Task<TResult>> function, MemoOptions? options = null) =>
        (Func<Task<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(TaskFirst)]
    public static Func<T1, Task<TResult>> Of<[Keep(Fields)] T1, [Keep(Fields)] TResult>(
        Func<T1, Task<TResult>> function, MemoOptions? options = null) =>
        (Func<T1, Task<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(TaskFirst)]
    public static Func<T1, T2, Task<TResult>> Of<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] TResult>(
        Func<T1, T2, Task<TResult>> function, MemoOptions? options = null) =>
        (Func<T1, T2, Task<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(TaskFirst)]
    public static Func<T1, T2, T3, Task<TResult>> Of<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] T3, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, Task<TResult>> function, MemoOptions? options = null) =>
        (Func<T1, T2, T3, Task<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(TaskFirst)]
    public static Func<T1, T2, T3, T4, Task<TResult>> Of<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] T3, [Keep(Fields)] T4, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, T4, Task<TResult>> function, MemoOptions? options = null) =>
        (Func<T1, T2, T3, T4, Task<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(ValueTaskNext)]
    public static Func<ValueTask<TResult>> Of<[Keep(Fields)] TResult>(
        Func<ValueTask<TResult>> function, MemoOptions? options = null) =>
        (Func<ValueTask<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(ValueTaskNext)]
    public static Func<T1, ValueTask<TResult>> Of<[Keep(Fields)] T1, [Keep(Fields)] TResult>(
        Func<T1, ValueTask<TResult>> function, MemoOptions? options = null) =>
        (Func<T1, ValueTask<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(ValueTaskNext)]
    public static Func<T1, T2, ValueTask<TResult>> Of<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] TResult>(
        Func<T1, T2, ValueTask<TResult>> function, MemoOptions? options = null) =>
        (Func<T1, T2, ValueTask<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(ValueTaskNext)]
    public static Func<T1, T2, T3, ValueTask<TResult>> Of<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] T3, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, ValueTask<TResult>> function, MemoOptions? options = null) =>
        (Func<T1, T2, T3, ValueTask<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));

    /// <inheritdoc cref="Of{T1, TResult}(Func{T1, TResult}, MemoOptions?)"/>
    [OverloadResolutionPriority(ValueTaskNext)]
    public static Func<T1, T2, T3, T4, ValueTask<TResult>> Of<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] T3, [Keep(Fields)] T4, [Keep(Fields)] TResult>(
        Func<T1, T2, T3, T4, ValueTask<TResult>> function, MemoOptions? options = null) =>
        (Func<T1, T2, T3, T4, ValueTask<TResult>>)Memoizer.Async(Callable.Of(function), new(function, options));
}
