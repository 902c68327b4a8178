using Rote.CompilerServices;

namespace Rote.Keys;

/// <summary>The limits on a key, and the error that reports them.</summary>
internal static class KeyLimits
{
    internal const int MaxDepth = 64;
    internal const int MaxElements = 10_000_000;

    /// <summary>Stops what has few elements and is huge all the same, such as one long string a million times over.</summary>
    internal const int MaxBytes = 512 * 1024 * 1024;

    internal const string TooDeep = "is cyclic or nested more than 64 levels deep";
    internal const string TooMany = "has more than 10 million elements, or never ends";
    internal const string TooLarge = "takes more than 512 MB as a key";

    internal static ArgumentException Refuse(MemoFunction? function, string? parameter, string reason) =>
        new(
            $"{function?.Name ?? "A memoized function"} cannot be keyed on {(parameter is null ? "an argument" : $"'{parameter}'")}, which {reason}. "
            + "Key on something smaller, such as an id, with [KeyBy] or a key function, or leave it out with [NotInKey].",
            parameter);
}
