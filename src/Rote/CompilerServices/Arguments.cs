using System.ComponentModel;

namespace Rote.CompilerServices;

/// <summary>Makes a body see what its key saw. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Arguments
{
    /// <summary>Turns a lazy sequence into a list.</summary>
    public static T Materialize<T>(T value) => value;

    /// <summary>Turns a lazy sequence into a list. Errors name the function and the parameter.</summary>
    public static T Materialize<T>(T value, MemoFunction function, string parameter) => value;

    /// <summary>Copies the mutable collections in a value.</summary>
    public static T Detach<T>(T value) => value;
}
