namespace Rote.Keys.Rules;

/// <summary>Writes the values of one run-time type into a key. See <see cref="KeyBuilder"/> for what <c>Open</c> returns.</summary>
internal abstract class KeyRule
{
    internal abstract ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value);
}

/// <summary>A rule that also takes its values unboxed.</summary>
internal abstract class KeyRule<T> : KeyRule
{
    internal abstract ReadOnlySpan<byte> Open(KeyBuilder builder, T value);

    internal override ReadOnlySpan<byte> OpenObject(KeyBuilder builder, object value) => Open(builder, (T)value);
}
