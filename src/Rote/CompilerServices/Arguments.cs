using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Rote.Keys;
using Rote.Results;

namespace Rote.CompilerServices;

/// <summary>Makes a body see what its key saw. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Arguments
{
    /// <summary>Turns a lazy sequence into a list, and returns any other value as it is.</summary>
    /// <param name="value">The argument.</param>
    /// <param name="function">The function that an error names.</param>
    /// <param name="parameter">The parameter that an error names.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Materialize<T>(T value, MemoFunction? function = null, string? parameter = null) =>
        LazySequences.CanHoldList<T>() && LazySequences.IsLazy(value, typeof(T)) ? (T)Collector(function, parameter).Collect(value!, typeof(T)) : value;

    /// <inheritdoc cref="Materialize{T}(T, MemoFunction, string)"/>
    [return: NotNullIfNotNull(nameof(value))]
    public static IEnumerable<TItem>? Materialize<TItem>(IEnumerable<TItem>? value, MemoFunction? function = null, string? parameter = null) =>
        LazySequences.IsLazy(value, typeof(IEnumerable<TItem>)) ? Collector(function, parameter).Collect(value!) : value;

    /// <summary>Says that a function returns a lazy sequence of <typeparamref name="TItem"/>, so that Native AOT compiles the code to collect it.</summary>
    public static void ExpectSequenceOf<TItem>() => LazySequences.Expect<TItem>();

    /// <summary>Copies what a key takes by contents, so that a body which outlives the call is safe from later changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Detach<T>(T value) => CopyPlan.NeverNeedsCopy<T>() || value is null ? value : (T)GraphCopier.Copy(value, CopyScope.Contents);

    private static LazySequences Collector(MemoFunction? function, string? parameter) => new(reason => KeyLimits.Refuse(function, parameter, reason));
}
