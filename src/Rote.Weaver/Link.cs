namespace Rote.Weaver;

/// <summary>A member and what was generated for it.</summary>
/// <param name="Member">The method that the user wrote.</param>
/// <param name="Stub">The method that it must call, or null for a plain member, whose stub the weaver writes.</param>
/// <param name="Body">The empty method that receives its body, or null if the stub is itself empty and must call the member.</param>
/// <param name="Attribute">The <c>MemoStubAttribute</c> that made the link.</param>
/// <param name="HandleGetter">The getter of the handle's property, or null if there is no body.</param>
internal sealed record Link(MethodDefinition Member, MethodDefinition? Stub, MethodDefinition? Body, CustomAttribute Attribute, MethodDefinition? HandleGetter)
{
    internal TypeDefinition Handle => (TypeDefinition)HandleGetter!.ReturnType.GetElementType();
}
