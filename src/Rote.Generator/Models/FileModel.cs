namespace Rote.Generator.Models;

/// <summary>A member and where it stands, which tells equal members apart and never reaches a <see cref="FileModel"/>.</summary>
internal sealed record Declaration(MemberModel Model, string Path, int Position);

/// <summary>One generated file: the handles that one source file gives one type.</summary>
internal sealed record FileModel(string HintName, TypeModel Owner, EquatableArray<HandleModel> Handles, EquatableArray<string> Helpers);

/// <summary>The overloads that share a handle.</summary>
internal sealed record HandleModel(string Stem, EquatableArray<MemberModel> Members);

/// <summary>What an assembly does when it is loaded.</summary>
internal sealed record StartupModel(bool HasMembers, bool ReferencesSqlite, bool HasStoredDependents);
