using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Rote.Caching;

namespace Rote.CompilerServices;

/// <summary>The base of generated handles. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("ApiDesign", "RS0022", Justification = "MemoCache has no protected members for a subclass to reach.")]
public class GeneratedCache : MemoCache
{
    /// <summary>Adds the table of one overload.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public MemoTable<TKey, TValue> Add<TKey, TValue>(MemoFunction function)
        where TKey : struct, IKey<TKey> => Adopt(new MemoTable<TKey, TValue>(function, this, Realm.Process));

    /// <summary>Adds the table of one overload whose result type depends on its type arguments.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public GenericTable AddGeneric(MemoFunction function) => new(Add<PackedKey, object?>(function));
}
