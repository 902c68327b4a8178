namespace Rote.Weaver;

/// <summary>A member and what was generated for it.</summary>
/// <param name="Member">The method that the user wrote.</param>
/// <param name="Stub">The method that it must call.</param>
/// <param name="Body">The empty method that receives its body, or null if the stub is itself empty and must call the member.</param>
/// <param name="Attribute">The stub's <c>MemoStubAttribute</c>.</param>
internal sealed record Link(MethodDefinition Member, MethodDefinition Stub, MethodDefinition? Body, CustomAttribute Attribute);
