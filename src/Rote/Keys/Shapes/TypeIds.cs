namespace Rote.Keys.Shapes;

/// <summary>Numbers the types that appear in keys. A number is never reused, and means nothing to another process.</summary>
internal static class TypeIds
{
    private static readonly TypeMap<Numbered> Numbers = new();
    private static readonly List<WeakReference<Type>> Types = [new(typeof(void))];

    internal static int Of(Type type) => (Numbers.TryGet(type, out Numbered? known) ? known : Add(type)).Id;

    /// <summary>The type with that number, or <see cref="void"/> once it has been unloaded.</summary>
    internal static Type Find(int id)
    {
        lock (Types)
        {
            return Types[id].TryGetTarget(out Type? type) ? type : typeof(void);
        }
    }

    private static Numbered Add(Type type)
    {
        lock (Types)
        {
            Types.Add(new(type));
            return Numbers.Add(new Numbered(type, Types.Count - 1));
        }
    }

    private sealed class Numbered(Type type, int id) : TypeFacts(type)
    {
        internal int Id => id;
    }
}

/// <summary>The number of <typeparamref name="T"/>, as a constant for optimised code.</summary>
internal static class TypeId<T>
{
    internal static readonly int Value = TypeIds.Of(typeof(T));
}
