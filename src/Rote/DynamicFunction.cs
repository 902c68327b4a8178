using System.Diagnostics.CodeAnalysis;
using System.Dynamic;
using Rote.Binding;

namespace Rote;

/// <summary>
/// A memoized function whose calls are bound at run time, so that <c>f(1, y: 2)</c> and <c>f(y: 2, x: 1)</c> share an entry.
/// Call it through <see langword="dynamic"/> or through <see cref="Invoke"/>.
/// </summary>
public sealed class DynamicFunction : DynamicObject
{
    internal const string MakesGenericCode = "The cache is specialised at run time for the delegate's result type.";

    private readonly BoundInvoker _invoker;

    /// <summary>Memoizes a delegate of any type.</summary>
    /// <exception cref="ArgumentException">The options make no sense, a parameter cannot be bound, or the result cannot be memoized.</exception>
    [RequiresUnreferencedCode(Signature.UsesReflection)]
    [RequiresDynamicCode(MakesGenericCode)]
    public DynamicFunction(Delegate function, MemoOptions? options = null)
    {
        Signature = Signature.Of(function);
        _invoker = BoundInvoker.Create(function, Signature, options);
    }

    /// <summary>The function's parameters.</summary>
    public Signature Signature { get; }

    /// <summary>The handle of the function's cache.</summary>
    public MemoCache Cache => _invoker.Cache;

    /// <summary>
    /// Binds a call as <see cref="Signature.Bind"/> does, and returns its result, which is a task if the function is async.
    /// An exception from the body arrives unwrapped.
    /// </summary>
    /// <param name="positional">The arguments passed by position.</param>
    /// <param name="named">The arguments passed by name.</param>
    /// <param name="cancellationToken">Releases this caller, unless the arguments hold a token of their own.</param>
    /// <exception cref="ArgumentException">An argument is given twice, missing, unknown, in excess or of the wrong type.</exception>
    public object? Invoke(IReadOnlyList<object?> positional, IReadOnlyDictionary<string, object?>? named = null, CancellationToken cancellationToken = default) =>
        _invoker.Invoke(Signature.Binder.Bind(positional, named), cancellationToken);

    /// <inheritdoc/>
    public override bool TryInvoke(InvokeBinder binder, object?[]? args, out object? result)
    {
        result = _invoker.Invoke(Signature.Binder.BindTrailingNames(args, binder.CallInfo.ArgumentNames), CancellationToken.None);
        return true;
    }

    /// <summary>Prints the signature.</summary>
    public override string ToString() => Signature.ToString();
}
