using System.Runtime.CompilerServices;
using Rote.CompilerServices;

namespace Rote.Caching;

/// <summary>
/// Compares keys under a table's lock. Comparing packed keys may run user code or take long, so a call first swaps its
/// packed key for the equal one that the table holds, outside the lock; under the lock, identity then suffices.
/// </summary>
internal static class KeyIdentity
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool AreSame<TKey>(TKey key, TKey other)
        where TKey : struct, IKey<TKey> => TKey.IsScalar ? key.Matches(in other) : Of(key) == Of(other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static object Of<TKey>(TKey key)
        where TKey : struct => ((PackedKey)(object)key).Identity!;
}
