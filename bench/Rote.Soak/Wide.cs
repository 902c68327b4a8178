namespace Rote.Soak;

/// <summary>
/// A result too wide to copy in one step. It says which call made it and when, and every word depends
/// on the rest, so parts of two results cannot pass for one.
/// </summary>
internal readonly record struct Wide(long Head, int Function, int Key, long Began, long Salt, (long, long, long, long) Filling, long Tail)
{
    internal bool IsWhole => this == Create(Function, Key, Began, Salt);

    internal static Wide Create(int function, int key, long began, long salt)
    {
        long seal = (salt ^ began ^ ((long)key << 8) ^ function) * 0x5851F42D4C957F2D;
        return new(seal + 1, function, key, began, salt, (seal + 2, seal + 3, seal + 4, seal + 5), seal + 6);
    }
}
