namespace Rote.Generator.Models;

/// <summary>All that the emitters know of one memoized member. Types and values are C# text.</summary>
internal sealed record MemberModel
{
    internal required TypeModel Owner { get; init; }

    /// <summary>The name of the source file, without folder or extension.</summary>
    internal required string SourceFile { get; init; }

    /// <summary>Members of one type with the same stem share the handle <c>{Stem}Cache</c>.</summary>
    internal required string Stem { get; init; }

    /// <summary>The name in metadata of the method that the weaver redirects.</summary>
    internal required string Target { get; init; }

    /// <summary>For a local function, what tells it from others of its name. Its handle is its own.</summary>
    internal required LocalFunctionModel? Local { get; init; }

    /// <summary>For a constructor, the attributes and modifiers of its <c>Get</c>.</summary>
    internal required string? Factory { get; init; }

    internal required Visibility Visibility { get; init; }

    /// <summary>Whether the signature has a type that only part of the assembly can see.</summary>
    internal required bool HasPrivateTypes { get; init; }

    internal required bool IsStatic { get; init; }

    internal required bool IsPerInstance { get; init; }

    internal required EquatableArray<string> TypeParameters { get; init; }

    internal required string Constraints { get; init; }

    /// <summary>The type parameter list with its attributes, or nothing.</summary>
    internal required string TypeParameterList { get; init; }

    internal required EquatableArray<ParameterModel> Parameters { get; init; }

    internal required ResultModel Result { get; init; }

    internal required EquatableArray<KeyPartModel> Key { get; init; }

    internal required EquatableArray<Formula> Tags { get; init; }

    /// <summary>Private members that key parts and tags call.</summary>
    internal required EquatableArray<string> Helpers { get; init; }

    internal required FunctionModel Function { get; init; }

    /// <summary>Attributes for the trimmer that follow the body.</summary>
    internal required string BodyAttributes { get; init; }

    /// <summary>Attributes for the trimmer that only the stub needs.</summary>
    internal required string StubAttributes { get; init; }

    internal required bool IsStoredDependent { get; init; }

    /// <summary>Whether its key is its arguments, all scalars, with nothing generic or otherwise special about it.</summary>
    internal required bool IsPlain { get; init; }

    internal bool HasScalarKey => TypeParameters.Count == 0 && Key.Count <= 8 && Key.All(part => part.ScalarType is not null);

    internal bool KeyUses(int input) => Key.Any(part => part.Value.Inputs.Contains(input));
}

/// <summary>How much of the assembly sees a handle, from least to most.</summary>
internal enum Visibility
{
    Private,
    PrivateProtected,
    Internal,
}

/// <param name="Settings">Its parameter names and attribute values, as the weaver spells them.</param>
internal sealed record LocalFunctionModel(string Settings);

/// <param name="Type">The result without its task, and with <c>object</c> for <c>dynamic</c>.</param>
/// <param name="EntryType">The same as the user wrote it.</param>
/// <param name="Wrapper">The task that it comes in.</param>
/// <param name="IsGeneric">Whether it mentions a type parameter of the method.</param>
/// <param name="LazyItem">The item type, where the result is a sequence that may be lazy.</param>
internal sealed record ResultModel(string Type, string EntryType, ResultWrapper Wrapper, bool IsGeneric, string? LazyItem);

internal enum ResultWrapper
{
    None,
    Task,
    ValueTask,
}

/// <summary>What the runtime is told of a member.</summary>
/// <param name="StatedName">The attribute's <c>Name</c>, which overloads share.</param>
/// <param name="DefaultName">The name otherwise.</param>
/// <param name="Member">The name that a printed call starts with.</param>
/// <param name="Traits">Names of <c>MemoTraits</c>.</param>
/// <param name="Options">The initializers of a <c>MemoOptions</c>.</param>
/// <param name="StoreId">The member's name in stores, if it persists.</param>
internal sealed record FunctionModel(
    string? StatedName, string DefaultName, string Member, EquatableArray<string> Traits, EquatableArray<string> Options, string? StoreId);
