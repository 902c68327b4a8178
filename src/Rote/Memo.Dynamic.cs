using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Rote;

public static partial class Memo
{
    /// <summary>Returns a <see cref="DynamicFunction"/>: <c>f(1, y: 2)</c> and <c>f(y: 2, x: 1)</c> share an entry.</summary>
    /// <exception cref="ArgumentException">The options make no sense, a parameter cannot be bound, or the result cannot be memoized.</exception>
    [RequiresUnreferencedCode(Signature.UsesReflection)]
    [RequiresDynamicCode(DynamicFunction.MakesGenericCode)]
    public static dynamic Dynamic(Delegate function, MemoOptions? options = null) => new DynamicFunction(function, options);

    /// <summary>Returns the handle of a function from <see cref="Dynamic"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public static MemoCache CacheOf(DynamicFunction function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return function.Cache;
    }
}
