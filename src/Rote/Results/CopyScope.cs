namespace Rote.Results;

/// <summary>How far a copy reaches. Immutable parts are shared in every scope.</summary>
internal enum CopyScope
{
    /// <summary>Everything. What cannot be copied is an error.</summary>
    Everything,

    /// <summary>What a key takes by contents: collections, records, tuples and structs. Other objects keep their identity.</summary>
    Contents,

    /// <summary><see cref="Contents"/>, the root, and objects with their own equality.</summary>
    KeyState,

    /// <summary>The root alone.</summary>
    KeySurface,
}
