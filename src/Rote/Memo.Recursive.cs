using Rote.CompilerServices;
using Rote.Functions;
using Keep = System.Diagnostics.CodeAnalysis.DynamicallyAccessedMembersAttribute;

namespace Rote;

public static partial class Memo
{
    /// <summary>
    /// Memoizes a function that calls itself through its first parameter. The cache is unbounded unless
    /// <paramref name="options"/> bound it, and lives as long as the returned function.
    /// </summary>
    /// <exception cref="ArgumentException">The options make no sense, or the result cannot be memoized.</exception>
    public static Func<T1, TResult> Recursive<[Keep(Fields)] T1, [Keep(Fields)] TResult>(
        Func<Func<T1, TResult>, T1, TResult> function, MemoOptions? options = null)
    {
        Func<T1, TResult> self = null!;
        return self = (Func<T1, TResult>)Memoizer.Sync(Callable.Of((T1 a) => function(self, a)), RequestRecursive(function, options));
    }

    /// <inheritdoc cref="Recursive{T1, TResult}"/>
    public static Func<T1, T2, TResult> Recursive<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] TResult>(
        Func<Func<T1, T2, TResult>, T1, T2, TResult> function, MemoOptions? options = null)
    {
        Func<T1, T2, TResult> self = null!;
        return self = (Func<T1, T2, TResult>)Memoizer.Sync(Callable.Of((T1 a, T2 b) => function(self, a, b)), RequestRecursive(function, options));
    }

    /// <inheritdoc cref="Recursive{T1, TResult}"/>
    public static Func<T1, T2, T3, TResult> Recursive<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] T3, [Keep(Fields)] TResult>(
        Func<Func<T1, T2, T3, TResult>, T1, T2, T3, TResult> function, MemoOptions? options = null)
    {
        Func<T1, T2, T3, TResult> self = null!;
        return self = (Func<T1, T2, T3, TResult>)Memoizer.Sync(Callable.Of((T1 a, T2 b, T3 c) => function(self, a, b, c)), RequestRecursive(function, options));
    }

    /// <inheritdoc cref="Recursive{T1, TResult}"/>
    public static Func<T1, T2, T3, T4, TResult> Recursive<[Keep(Fields)] T1, [Keep(Fields)] T2, [Keep(Fields)] T3, [Keep(Fields)] T4, [Keep(Fields)] TResult>(
        Func<Func<T1, T2, T3, T4, TResult>, T1, T2, T3, T4, TResult> function, MemoOptions? options = null)
    {
        Func<T1, T2, T3, T4, TResult> self = null!;
        return self = (Func<T1, T2, T3, T4, TResult>)Memoizer.Sync(Callable.Of((T1 a, T2 b, T3 c, T4 d) => function(self, a, b, c, d)), RequestRecursive(function, options));
    }

    private static FunctionRequest RequestRecursive(Delegate function, MemoOptions? options)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new(function, options, MemoTraits.UnboundedByDefault);
    }
}
