using System.Runtime.CompilerServices;
using Rote.CompilerServices;

namespace Rote.Functions;

// Functions with a key function, or with arguments that need a packed key. One method serves every number of arguments.
internal static partial class Memoized<T1, T2, T3, T4, TResult, TValue, TKind>
{
    private static Delegate CreateKeyed<TComputed>(Body body, Callable<T1, T2, T3, T4, TComputed> key) =>
        !InlineParts.Fits<TComputed>() ? new KeyedPacked<TComputed>(body, key).ToDelegate()
        : typeof(TComputed).IsValueType ? new KeyedInline<TComputed, Scalar<TComputed>>(body, key).ToDelegate()
        : new KeyedInline<TComputed, Text>(body, key).ToDelegate();

    private abstract class General<TKey>(Body body) : Function<TKey>(body)
        where TKey : struct, IKey<TKey>
    {
        internal Delegate ToDelegate() =>
            typeof(T2) == typeof(Unused) ? new Func<T1, TResult>(Invoke)
            : typeof(T3) == typeof(Unused) ? new Func<T1, T2, TResult>(Invoke)
            : typeof(T4) == typeof(Unused) ? new Func<T1, T2, T3, TResult>(Invoke)
            : new Func<T1, T2, T3, T4, TResult>(Invoke);

        protected abstract TResult Invoke(T1 arg1, T2 arg2, T3 arg3, T4 arg4);

        private TResult Invoke(T1 arg1) => Invoke(arg1, default!, default!, default!);

        private TResult Invoke(T1 arg1, T2 arg2) => Invoke(arg1, arg2, default!, default!);

        private TResult Invoke(T1 arg1, T2 arg2, T3 arg3) => Invoke(arg1, arg2, arg3, default!);
    }

    private sealed class KeyedInline<TComputed, TPart>(Body body, Callable<T1, T2, T3, T4, TComputed> computeKey) : General<TPart>(body)
        where TPart : struct, IScalarKey<TPart>
    {
        protected override TResult Invoke(T1 arg1, T2 arg2, T3 arg3, T4 arg4)
        {
            TPart key = InlineParts.Of<TComputed, TPart>(computeKey.Invoke(arg1, arg2, arg3, arg4));
            return TryGet(ref key, out TResult hit) ? hit : Call(key, arg1, arg2, arg3, arg4);
        }
    }

    private sealed class KeyedPacked<TComputed>(Body body, Callable<T1, T2, T3, T4, TComputed> computeKey) : General<PackedKey>(body)
    {
        protected override TResult Invoke(T1 arg1, T2 arg2, T3 arg3, T4 arg4)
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

    private sealed class Packed(Body body, ParameterRule?[] rules) : General<PackedKey>(body)
    {
        protected override TResult Invoke(T1 arg1, T2 arg2, T3 arg3, T4 arg4)
        {
            var key = new KeyWriter(Description);
            PackedKey frozen;
            try
            {
                Write(ref key, 0, ref arg1);
                Write(ref key, 1, ref arg2);
                Write(ref key, 2, ref arg3);
                Write(ref key, 3, ref arg4);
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
        private void Write<T>(ref KeyWriter key, int position, ref T argument)
        {
            if (typeof(T) == typeof(Unused))
            {
                return;
            }

            ParameterRule? rule = rules[position];
            if (rule is null && !typeof(T).IsValueType)
            {
                argument = Arguments.Materialize(argument, Description, Description.ArgumentNames[position]);
            }

            ParameterRule.Write(rule, ref key, argument);
        }

        private T Own<T>(int position, T argument) => typeof(T) == typeof(Unused) || rules[position] is not null ? argument : Table.Own(argument);
    }
}
