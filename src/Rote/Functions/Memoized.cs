using System.Reflection;
using System.Runtime.CompilerServices;
using Rote.Caching;
using Rote.CompilerServices;

namespace Rote.Functions;

/// <summary>
/// The functions that <c>Memo.Of</c> returns, for one list of parameter types and one result. They do at run time what a
/// generated stub does, and differ only in how they make the key. Every test of a type argument here is folded by the
/// compiler, in shared generic code too, because it compares with a value type.
/// </summary>
/// <typeparam name="T1">The first parameter, or <see cref="Unused"/>.</typeparam>
/// <typeparam name="T2">The second parameter, or <see cref="Unused"/>.</typeparam>
/// <typeparam name="T3">The third parameter, or <see cref="Unused"/>.</typeparam>
/// <typeparam name="T4">The fourth parameter, or <see cref="Unused"/>.</typeparam>
/// <typeparam name="TResult">What the function returns.</typeparam>
/// <typeparam name="TValue">The result without its task.</typeparam>
/// <typeparam name="TKind"><see cref="ReturnsValue"/>, <see cref="ReturnsTask"/> or <see cref="ReturnsValueTask"/>.</typeparam>
internal static partial class Memoized<T1, T2, T3, T4, TResult, TValue, TKind>
    where TKind : struct
{
    private static readonly Type[] Types = Array.FindAll([typeof(T1), typeof(T2), typeof(T3), typeof(T4)], type => type != typeof(Unused));

    internal static Delegate Create<TComputed>(Callable<T1, T2, T3, T4, TResult> callable, Callable<T1, T2, T3, T4, TComputed> key, FunctionRequest request)
    {
        var origin = FunctionOrigin.Of(request.Written);
        ParameterInfo?[] parameters = origin.LastParameters(Types.Length);
        string[] names = origin.NameEach(parameters);

        bool hasKeyFunction = typeof(TComputed) != typeof(Unused);
        ParameterRule?[] rules = [.. Types.Select((type, i) => ParameterRule.Read(parameters[i], type, origin, hasKeyFunction))];
        IEnumerable<string> keyNames = hasKeyFunction ? ["key"] : names.Where((_, i) => rules[i] != ParameterRule.Ignored);

        MemoTraits traits = request.Traits | (typeof(TKind) == typeof(ReturnsValue) ? MemoTraits.None : MemoTraits.Async);
        MemoFunction function = FunctionRules.Describe(origin.Name, origin.Member, keyNames, names, Types, typeof(TValue), traits, request.Options);
        var body = new Body(callable, function, TagTemplates.For(function, Types));

        return typeof(TComputed) != typeof(Unused) ? CreateKeyed(body, rules, key)
            : FitsInline<T1>(rules, 0) && FitsInline<T2>(rules, 1) && FitsInline<T3>(rules, 2) && FitsInline<T4>(rules, 3) ? CreateInline(body)
            : new Packed(body, rules).ToDelegate();
    }

    private static bool FitsInline<T>(ParameterRule?[] rules, int position) =>
        typeof(T) == typeof(Unused) || typeof(T) == typeof(CancellationToken) || (InlineParts.Fits<T>() && rules[position] is null);

    /// <summary>Converts between two type parameters that name one type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TTo Same<TFrom, TTo>(TFrom value) => Unsafe.As<TFrom, TTo>(ref value);

    /// <summary>The user's function, in the forms that the engine calls.</summary>
    private sealed class Body
    {
        private readonly Callable<T1, T2, T3, T4, TResult> _function;

        internal Body(Callable<T1, T2, T3, T4, TResult> function, MemoFunction description, TagTemplates? tags)
        {
            _function = function;
            Description = description;
            Tags = tags is null ? null : arguments => tags.Render(arguments);
            if (typeof(TKind) == typeof(ReturnsValue))
            {
                Run = (arguments, token) => Same<TResult, TValue>(Invoke(arguments, token));
            }
            else
            {
                RunAsync = (arguments, token) => typeof(TKind) == typeof(ReturnsTask)
                    ? new(Same<TResult, Task<TValue>>(Invoke(arguments, token)) ?? throw FunctionRules.NullTask(description))
                    : Same<TResult, ValueTask<TValue>>(Invoke(arguments, token));
            }
        }

        internal MemoFunction Description { get; }

        internal Func<(T1, T2, T3, T4), string[]>? Tags { get; }

        internal Func<(T1, T2, T3, T4), CancellationToken, TValue>? Run { get; }

        internal Func<(T1, T2, T3, T4), CancellationToken, ValueTask<TValue>>? RunAsync { get; }

        private static T Supply<T>(T argument, CancellationToken token) => typeof(T) == typeof(CancellationToken) ? Same<CancellationToken, T>(token) : argument;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private TResult Invoke((T1, T2, T3, T4) arguments, CancellationToken token) => _function.Invoke(
            Supply(arguments.Item1, token), Supply(arguments.Item2, token), Supply(arguments.Item3, token), Supply(arguments.Item4, token));
    }

    /// <summary>Looks a key up, and on a miss hands the call to the engine.</summary>
    private abstract class Function<TKey> : IMemoizedFunction
        where TKey : struct, IKey<TKey>
    {
        protected readonly MemoTable<TKey, TValue> Table;
        private readonly Body _body;

        protected Function(Body body)
        {
            var cache = new GeneratedCache();
            Table = cache.Add<TKey, TValue>(body.Description);
            Cache = cache;
            _body = body;
        }

        public MemoCache Cache { get; }

        protected MemoFunction Description => _body.Description;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        protected bool TryGet<TProbe>(scoped ref TProbe key, out TResult result)
            where TProbe : struct, IKeyProbe<TKey>, allows ref struct
        {
            if (typeof(TKind) == typeof(ReturnsTask))
            {
                if (Table.TryGetTask(ref key, out Task<TValue> task))
                {
                    result = Same<Task<TValue>, TResult>(task);
                    return true;
                }
            }
            else if (Table.TryGet(ref key, out TValue value))
            {
                result = typeof(TKind) == typeof(ReturnsValue) ? Same<TValue, TResult>(value) : Same<ValueTask<TValue>, TResult>(new(value));
                return true;
            }

            result = default!;
            return false;
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        protected TResult Call(TKey key, T1 a, T2 b = default!, T3 c = default!, T4 d = default!)
        {
            CancellationToken token = default;
            (T1, T2, T3, T4) arguments = (TakeToken(a, ref token), TakeToken(b, ref token), TakeToken(c, ref token), TakeToken(d, ref token));
            if (typeof(TKind) == typeof(ReturnsValue))
            {
                return Same<TValue, TResult>(Table.Call(key, arguments, _body.Run!, _body.Tags, token));
            }

            ValueTask<TValue> call = Table.CallAsync(key, arguments, _body.RunAsync!, _body.Tags, token);
            return typeof(TKind) == typeof(ReturnsTask) ? Same<Task<TValue>, TResult>(call.AsTask()) : Same<ValueTask<TValue>, TResult>(call);
        }

        private static T TakeToken<T>(T argument, ref CancellationToken token)
        {
            if (typeof(T) != typeof(CancellationToken))
            {
                return argument;
            }

            token = Same<T, CancellationToken>(argument);
            return default!;
        }
    }
}
