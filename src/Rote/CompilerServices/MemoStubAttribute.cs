using System.ComponentModel;

namespace Rote.CompilerServices;

/// <summary>Ties a generated stub to its member and its handle. The weaver moves it to the member. For generated code.</summary>
/// <param name="member">The member's name in metadata; for a local function, the start of it.</param>
/// <param name="handle">The name of the handle's property, or null for a method that only forwards to the member.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MemoStubAttribute(string member, string? handle) : Attribute
{
    /// <summary>The member's name in metadata.</summary>
    public string Member => member;

    /// <summary>The name of the handle's property.</summary>
    public string? Handle => handle;

    /// <summary>Tells apart local functions that have one name and one signature.</summary>
    public string? Settings { get; set; }
}
