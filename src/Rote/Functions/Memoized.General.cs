using System.Runtime.CompilerServices;
using Rote.CompilerServices;

namespace Rote.Functions;

// Functions with a key function, or with arguments that need a packed key. One method serves every number of arguments.
internal static partial class Memoized<T1, T2, T3, T4, TResult, TValue, TKind>
{
    private static Delegate CreateKeyed<TComputed>(Body body, ParameterRule?[] rules, Callable<T1, T2, T3, T4, TComputed> key) =>
        !InlineParts.Fits<TComputed>() ? new KeyedPacked<TComputed>(body, rules, key).ToDelegate()
        : typeof(TComputed).IsValueType ? new KeyedInline<TComputed, Scalar<TComputed>>(body, rules, key).ToDelegate()
        : new KeyedInline<TComputed, Text>(body, rules, key).ToDelegate();

    private abstract class General<TKey>(Body body, ParameterRule?[] rules, bool hasKeyFunction) : Function<TKey>(body)
        where TKey : struct, IKey<TKey>
    {
        // One bit for each parameter whose argument may be a lazy sequence.
        private readonly int _lazy = rules.Select((rule, i) => ParameterRule.MayBeLazy(rule, Types[i], hasKeyFunction) ? 1 << i : 0).Sum();

        protected ParameterRule?[] Rules => rules;

        internal Delegate ToDelegate() =>
            typeof(T2) == typeof(Unused) ? new Func<T1, TResult>(Invoke)
            : typeof(T3) == typeof(Unused) ? new Func<T1, T2, TResult>(Invoke)
            : typeof(T4) == typeof(Unused) ? new Func<T1, T2, T3, TResult>(Invoke)
            : new Func<T1, T2, T3, T4, TResult>(Invoke);

        protected abstract TResult Serve(T1 arg1, T2 arg2, T3 arg3, T4 arg4);

        private TResult Invoke(T1 arg1) => Invoke(arg1, default!, default!, default!);

        private TResult Invoke(T1 arg1, T2 arg2) => Invoke(arg1, arg2, default!, default!);

        private TResult Invoke(T1 arg1, T2 arg2, T3 arg3) => Invoke(arg1, arg2, arg3, default!);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private TResult Invoke(T1 arg1, T2 arg2, T3 arg3, T4 arg4) =>
            _lazy == 0 ? Serve(arg1, arg2, arg3, arg4) : Serve(Materialize(0, arg1), Materialize(1, arg2), Materialize(2, arg3), Materialize(3, arg4));

        private T Materialize<T>(int position, T argument) =>
            (_lazy & (1 << position)) == 0 ? argument : Arguments.Materialize(argument, Description, Description.ArgumentNames[position]);
    }

    private sealed class KeyedInline<TComputed, TPart>(Body body, ParameterRule?[] rules, Callable<T1, T2, T3, T4, TComputed> computeKey)
        : General<TPart>(body, rules, hasKeyFunction: true)
        where TPart : struct, IScalarKey<TPart>
    {
        protected override TResult Serve(T1 arg1, T2 arg2, T3 arg3, T4 arg4)
        {
            TPart key = InlineParts.Of<TComputed, TPart>(computeKey.Invoke(arg1, arg2, arg3, arg4));
            return TryGet(ref key, out TResult hit) ? hit : Call(key, arg1, arg2, arg3, arg4);
        }
    }

    private sealed class KeyedPacked<TComputed>(Body body, ParameterRule?[] rules, Callable<T1, T2, T3, T4, TComputed> computeKey)
        : General<PackedKey>(body, rules, hasKeyFunction: true)
    {
        protected override TResult Serve(T1 arg1, T2 arg2, T3 arg3, T4 arg4)
        {
            TComputed computed = computeKey.Invoke(arg1, arg2, arg3, arg4);
            var key = new KeyWriter(Description);
            PackedKey frozen;
            try
            {
                key.WriteComputed(computed);
                if (TryGet(ref key, out TResult hit))
                {
                    return hit;
                }

                frozen = key.Freeze();
            }
            finally
            {
                key.Dispose();
            }

            return Call(frozen, arg1, arg2, arg3, arg4);
        }
    }

    private sealed class Packed(Body body, ParameterRule?[] rules) : General<PackedKey>(body, rules, hasKeyFunction: false)
    {
        protected override TResult Serve(T1 arg1, T2 arg2, T3 arg3, T4 arg4)
        {
            var key = new KeyWriter(Description);
            PackedKey frozen;
            try
            {
                Write(ref key, 0, arg1);
                Write(ref key, 1, arg2);
                Write(ref key, 2, arg3);
                Write(ref key, 3, arg4);
                if (TryGet(ref key, out TResult hit))
                {
                    return hit;
                }

                frozen = key.Freeze();
            }
            finally
            {
                key.Dispose();
            }

            return Call(frozen, Own(0, arg1), Own(1, arg2), Own(2, arg3), Own(3, arg4));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Write<T>(ref KeyWriter key, int position, T argument)
        {
            if (typeof(T) != typeof(Unused))
            {
                ParameterRule.Write(Rules[position], ref key, argument);
            }
        }

        private T Own<T>(int position, T argument) => typeof(T) == typeof(Unused) || Rules[position] is not null ? argument : Table.Own(argument);
    }
}
