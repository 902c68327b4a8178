using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rote.CompilerServices;
using Rote.Functions;

namespace Rote.Binding;

/// <summary>Memoizes a delegate over arguments that are already bound.</summary>
internal abstract class BoundInvoker
{
    internal GeneratedCache Cache { get; } = new();

    [RequiresUnreferencedCode(Signature.UsesReflection)]
    [RequiresDynamicCode(DynamicFunction.MakesGenericCode)]
    internal static BoundInvoker Create(Delegate function, Signature signature, MemoOptions? options)
    {
        Type? awaited = FunctionRules.AwaitedType(signature.ReturnType!);
        Type value = awaited ?? signature.ReturnType!;
        string[] names = Array.ConvertAll(signature.Parameters, parameter => parameter.Name);
        Type[] types = Array.ConvertAll(signature.Parameters, parameter => parameter.Type);
        MemoFunction description = FunctionRules.Describe(
            signature.Name, signature.Member, signature.KeyNames, names, types, value, awaited is null ? MemoTraits.None : MemoTraits.Async, options);

        // Stores, copies and lazy results all go by the declared type of the result, so the table has that type.
        MethodInvoker invoke = MethodInvoker.Create(function.GetType().GetMethod(nameof(Action.Invoke))!);
        return (BoundInvoker)Activator.CreateInstance(
            typeof(Typed<>).MakeGenericType(value), function, invoke, signature, description, TagTemplates.For(description, types))!;
    }

    /// <summary>Takes over <paramref name="values"/>, which holds one value for each parameter.</summary>
    internal abstract object? Invoke(object?[] values, CancellationToken token);

    /// <summary>Bound values in the form in which the engine prints arguments.</summary>
    private readonly struct Values(object?[] items) : ITuple
    {
        public int Length => items.Length;

        internal object?[] Items => items;

        public object? this[int index] => items[index];
    }

    private sealed class Typed<TValue> : BoundInvoker
    {
        private readonly Signature _signature;
        private readonly MemoFunction _description;
        private readonly MemoTable<PackedKey, TValue> _table;
        private readonly Func<Values, string[]>? _tags;
        private readonly Func<Values, CancellationToken, TValue> _run;
        private readonly Func<Values, CancellationToken, ValueTask<TValue>> _runAsync;
        private readonly bool _returnsTask;
        private readonly bool _returnsValueTask;

        public Typed(Delegate function, MethodInvoker invoke, Signature signature, MemoFunction description, TagTemplates? tags)
        {
            _signature = signature;
            _description = description;
            _table = Cache.Add<PackedKey, TValue>(description);
            _returnsTask = signature.ReturnType == typeof(Task<TValue>);
            _returnsValueTask = signature.ReturnType == typeof(ValueTask<TValue>);
            _tags = tags is null ? null : values => tags.Render(values);
            _run = (values, token) => (TValue)Run(values, token)!;
            _runAsync = (values, token) => Run(values, token) switch
            {
                ValueTask<TValue> task => task,
                Task<TValue> task => new(task),
                _ => throw FunctionRules.NullTask(description),
            };

            object? Run(Values values, CancellationToken token) =>
                invoke.Invoke(function, values.Items.Select((value, i) => signature.Parameters[i].IsToken ? token : value).ToArray().AsSpan());
        }

        [SuppressMessage("Reliability", "CA2012", Justification = "The task is boxed for the caller, who awaits it once.")]
        internal override object? Invoke(object?[] values, CancellationToken token)
        {
            var key = new KeyWriter(_description);
            PackedKey frozen;
            try
            {
                _signature.WriteKey(ref key, values);
                if (_returnsTask)
                {
                    if (_table.TryGetTask(ref key, out Task<TValue>? task))
                    {
                        return task;
                    }
                }
                else if (_table.TryGet(ref key, out TValue? hit))
                {
                    return _returnsValueTask ? new ValueTask<TValue>(hit) : (object?)hit;
                }

                frozen = key.Freeze();
            }
            finally
            {
                key.Dispose();
            }

            PrepareForBody(values, ref token);
            if (!_returnsTask && !_returnsValueTask)
            {
                return _table.Call(frozen, new Values(values), _run, _tags, token);
            }

            ValueTask<TValue> call = _table.CallAsync(frozen, new Values(values), _runAsync, _tags, token);
            return _returnsTask ? call.AsTask() : call;
        }

        /// <summary>Takes the caller's token out of the arguments, and detaches those that the body could see change.</summary>
        private void PrepareForBody(object?[] values, ref CancellationToken token)
        {
            for (int i = 0; i < values.Length; i++)
            {
                Parameter parameter = _signature.Parameters[i];
                if (parameter.IsToken)
                {
                    token = values[i] is CancellationToken { CanBeCanceled: true } own ? own : token;
                    values[i] = null;
                }
                else if (parameter.Rule is null && _table.Own(values[i]) is var owned && parameter.Type.IsInstanceOfType(owned))
                {
                    values[i] = owned;
                }
            }
        }
    }
}
