using Rote.Generator.Models;

namespace Rote.Generator.Parsing;

/// <summary>One named part of a key, in symbols.</summary>
/// <param name="Name">The name that it prints with.</param>
/// <param name="Type">The type of the value that is compared.</param>
/// <param name="Value">How to get that value from the call.</param>
/// <param name="Spec">Says what was selected, whatever the parameters are called. Part of a stored entry's name.</param>
internal sealed record KeyPart(string Name, ITypeSymbol Type, Formula Value, string Spec)
{
    /// <summary>The parameter that it is, or that it starts from.</summary>
    internal IParameterSymbol? Parameter { get; init; }

    /// <summary>The field, property or primary constructor parameter that its template starts from.</summary>
    internal ISymbol? Member { get; init; }

    /// <summary>The key function that returns it.</summary>
    internal IMethodSymbol? Function { get; init; }

    /// <summary>Whether it is an argument or a struct itself, rather than something read or computed from one.</summary>
    internal bool IsWhole { get; init; }

    internal StringComparison? Comparison { get; init; }

    internal ComparerModel? Comparer { get; init; }
}

/// <summary>What a hole in a template stands for.</summary>
/// <param name="Value">How to get it from the call.</param>
/// <param name="Type">Its type.</param>
/// <param name="Root">The parameter or member that it starts from.</param>
/// <param name="Path">The names that follow the root, each after a dot.</param>
internal sealed record TemplateValue(Formula Value, ITypeSymbol Type, ISymbol Root, string Path = "");

/// <summary>The attribute's settings that the runtime needs. Null means not stated.</summary>
internal sealed record Settings
{
    internal string? Name { get; init; }

    internal long? MaxSize { get; init; }

    internal bool Shared { get; init; }

    internal bool? CopyResult { get; init; }

    internal TimeSpan? ExpireAfter { get; init; }

    internal TimeSpan? ExpireAfterIdle { get; init; }

    internal TimeSpan? RefreshAfter { get; init; }

    internal TimeSpan? StaleOnError { get; init; }

    internal TimeSpan? Timeout { get; init; }

    internal bool TrackDependencies { get; init; }

    internal bool Persist { get; init; }

    internal string? Version { get; init; }
}
