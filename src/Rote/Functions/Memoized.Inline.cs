using Rote.CompilerServices;

namespace Rote.Functions;

// Functions whose arguments are all scalars, strings or tokens. Their keys are stored inline, as a generated stub's are.
// The key's type is built one parameter at a time by ordinary generic calls, which Native AOT can compile ahead. No part
// is generic over a reference type, so the lookup is specialised even where the function's own code is shared.
internal static partial class Memoized<T1, T2, T3, T4, TResult, TValue, TKind>
{
    private static Delegate CreateInline(Body body) =>
        typeof(T1) == typeof(Unused) ? new Inline(body).Invoke
        : typeof(T1) == typeof(CancellationToken) ? CreateInline<NoKey>(body)
        : typeof(T1).IsValueType ? CreateInline<Scalar<T1>>(body)
        : CreateInline<Text>(body);

    private static Delegate CreateInline<TA>(Body body)
        where TA : struct, IScalarKey<TA> =>
        typeof(T2) == typeof(Unused) ? new Inline<TA>(body).Invoke
        : typeof(T2) == typeof(CancellationToken) ? CreateInline<TA, NoKey>(body)
        : typeof(T2).IsValueType ? CreateInline<TA, Scalar<T2>>(body)
        : CreateInline<TA, Text>(body);

    private static Delegate CreateInline<TA, TB>(Body body)
        where TA : struct, IScalarKey<TA>
        where TB : struct, IScalarKey<TB> =>
        typeof(T3) == typeof(Unused) ? new Inline<TA, TB>(body).Invoke
        : typeof(T3) == typeof(CancellationToken) ? CreateInline<TA, TB, NoKey>(body)
        : typeof(T3).IsValueType ? CreateInline<TA, TB, Scalar<T3>>(body)
        : CreateInline<TA, TB, Text>(body);

    private static Delegate CreateInline<TA, TB, TC>(Body body)
        where TA : struct, IScalarKey<TA>
        where TB : struct, IScalarKey<TB>
        where TC : struct, IScalarKey<TC> =>
        typeof(T4) == typeof(Unused) ? new Inline<TA, TB, TC>(body).Invoke
        : typeof(T4) == typeof(CancellationToken) ? new Inline<TA, TB, TC, NoKey>(body).Invoke
        : typeof(T4).IsValueType ? new Inline<TA, TB, TC, Scalar<T4>>(body).Invoke
        : (Delegate)new Inline<TA, TB, TC, Text>(body).Invoke;

    private sealed class Inline(Body body) : Function<NoKey>(body)
    {
        internal TResult Invoke()
        {
            NoKey key = default;
            return TryGet(ref key, out TResult hit) ? hit : Call(key, default!);
        }
    }

    private sealed class Inline<TA>(Body body) : Function<TA>(body)
        where TA : struct, IScalarKey<TA>
    {
        internal TResult Invoke(T1 arg1)
        {
            TA key = InlineParts.Of<T1, TA>(arg1);
            return TryGet(ref key, out TResult hit) ? hit : Call(key, arg1);
        }
    }

    private sealed class Inline<TA, TB>(Body body) : Function<Pair<TA, TB>>(body)
        where TA : struct, IScalarKey<TA>
        where TB : struct, IScalarKey<TB>
    {
        internal TResult Invoke(T1 arg1, T2 arg2)
        {
            Pair<TA, TB> key = new(InlineParts.Of<T1, TA>(arg1), InlineParts.Of<T2, TB>(arg2));
            return TryGet(ref key, out TResult hit) ? hit : Call(key, arg1, arg2);
        }
    }

    private sealed class Inline<TA, TB, TC>(Body body) : Function<Pair<Pair<TA, TB>, TC>>(body)
        where TA : struct, IScalarKey<TA>
        where TB : struct, IScalarKey<TB>
        where TC : struct, IScalarKey<TC>
    {
        internal TResult Invoke(T1 arg1, T2 arg2, T3 arg3)
        {
            Pair<Pair<TA, TB>, TC> key = new(new(InlineParts.Of<T1, TA>(arg1), InlineParts.Of<T2, TB>(arg2)), InlineParts.Of<T3, TC>(arg3));
            return TryGet(ref key, out TResult hit) ? hit : Call(key, arg1, arg2, arg3);
        }
    }

    private sealed class Inline<TA, TB, TC, TD>(Body body) : Function<Pair<Pair<TA, TB>, Pair<TC, TD>>>(body)
        where TA : struct, IScalarKey<TA>
        where TB : struct, IScalarKey<TB>
        where TC : struct, IScalarKey<TC>
        where TD : struct, IScalarKey<TD>
    {
        internal TResult Invoke(T1 arg1, T2 arg2, T3 arg3, T4 arg4)
        {
            Pair<Pair<TA, TB>, Pair<TC, TD>> key = new(
                new(InlineParts.Of<T1, TA>(arg1), InlineParts.Of<T2, TB>(arg2)), new(InlineParts.Of<T3, TC>(arg3), InlineParts.Of<T4, TD>(arg4)));
            return TryGet(ref key, out TResult hit) ? hit : Call(key, arg1, arg2, arg3, arg4);
        }
    }
}
