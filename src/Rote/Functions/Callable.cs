using System.Runtime.CompilerServices;

namespace Rote.Functions;

/// <summary>Stands for a parameter that a function does not have, so that one implementation serves 0 to 4 of them.</summary>
internal readonly struct Unused;

/// <summary>A <c>Func</c> of 0 to 4 arguments, called as if it had four.</summary>
internal readonly struct Callable<T1, T2, T3, T4, TResult>(Delegate function)
{
    internal Delegate Function => function;

    // Callable.Of pairs each delegate with its own type arguments, so the casts need no check.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal TResult Invoke(T1 a, T2 b, T3 c, T4 d) =>
        typeof(T1) == typeof(Unused) ? Unsafe.As<Func<TResult>>(function)()
        : typeof(T2) == typeof(Unused) ? Unsafe.As<Func<T1, TResult>>(function)(a)
        : typeof(T3) == typeof(Unused) ? Unsafe.As<Func<T1, T2, TResult>>(function)(a, b)
        : typeof(T4) == typeof(Unused) ? Unsafe.As<Func<T1, T2, T3, TResult>>(function)(a, b, c)
        : Unsafe.As<Func<T1, T2, T3, T4, TResult>>(function)(a, b, c, d);
}

internal static class Callable
{
    internal static Callable<Unused, Unused, Unused, Unused, TResult> Of<TResult>(
        Func<TResult> function, [CallerArgumentExpression(nameof(function))] string? name = null) => new(NotNull(function, name));

    internal static Callable<T1, Unused, Unused, Unused, TResult> Of<T1, TResult>(
        Func<T1, TResult> function, [CallerArgumentExpression(nameof(function))] string? name = null) => new(NotNull(function, name));

    internal static Callable<T1, T2, Unused, Unused, TResult> Of<T1, T2, TResult>(
        Func<T1, T2, TResult> function, [CallerArgumentExpression(nameof(function))] string? name = null) => new(NotNull(function, name));

    internal static Callable<T1, T2, T3, Unused, TResult> Of<T1, T2, T3, TResult>(
        Func<T1, T2, T3, TResult> function, [CallerArgumentExpression(nameof(function))] string? name = null) => new(NotNull(function, name));

    internal static Callable<T1, T2, T3, T4, TResult> Of<T1, T2, T3, T4, TResult>(
        Func<T1, T2, T3, T4, TResult> function, [CallerArgumentExpression(nameof(function))] string? name = null) => new(NotNull(function, name));

    private static Delegate NotNull(Delegate? function, string? name) => function ?? throw new ArgumentNullException(name);
}
