namespace Rote.Generator.Models;

/// <param name="Name">The name, without an @.</param>
/// <param name="Type">The type, with <c>object</c> for <c>dynamic</c>.</param>
/// <param name="ErasedType">The type as overloads are told apart.</param>
/// <param name="RefModifier">"in ", "ref readonly " or nothing.</param>
/// <param name="Passing">How the argument reaches the body.</param>
/// <param name="IsLazy">Whether it may be a lazy sequence that the key reads.</param>
/// <param name="IsParams">Whether it gathers the remaining arguments.</param>
/// <param name="Default">" = value", or nothing.</param>
/// <param name="CallerAttributes">Attributes that supply an omitted argument.</param>
/// <param name="TrimAttributes">Attributes for the trimmer.</param>
internal sealed record ParameterModel(
    string Name,
    string Type,
    string ErasedType,
    string RefModifier,
    Passing Passing,
    bool IsLazy,
    bool IsParams,
    string Default,
    string CallerAttributes,
    string TrimAttributes);

internal enum Passing
{
    AsItIs,

    /// <summary>It may hold collections that the key read, so a body that outlives the call gets a copy.</summary>
    Owned,

    /// <summary>It is stack-only, and travels as a pointer.</summary>
    Borrowed,

    /// <summary>It is a span for an async body, and travels as an array.</summary>
    Copied,

    /// <summary>It is the cancellation token, for which the body gets the engine's.</summary>
    Token,
}
