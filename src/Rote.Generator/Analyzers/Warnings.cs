using System.Collections.Immutable;

namespace Rote.Generator.Analyzers;

/// <summary>The warnings: code that compiles and runs, but probably not as its author meant. In each message {0} is the member.</summary>
internal static class Warnings
{
    /// <summary>A diagnostic property: a <c>Key</c> template that keys by an id instead.</summary>
    internal const string KeyByIdProperty = "KeyById";

    /// <summary>A diagnostic property, present if <c>[NotInKey]</c> would mend the parameter at the location.</summary>
    internal const string CanLeaveOutProperty = "CanLeaveOut";

    /// <summary>A diagnostic property, present if <c>[KeyBy]</c> could state that the parameter's identity is meant.</summary>
    internal const string CanKeyByReferenceProperty = "CanKeyByReference";

    /// <summary>A diagnostic property, present if the body reads no instance state, so that sharing its cache is safe.</summary>
    internal const string CanShareProperty = "CanShare";

    internal static readonly DiagnosticDescriptor KeyByReference = Warning(
        "ROTE100",
        "A key is compared by reference",
        "In the key of '{0}', {1} '{2}', which is compared by reference: an equal copy misses, and a changed object gets its old result. {3}.");

    internal static readonly DiagnosticDescriptor MutableResult = Warning(
        "ROTE101",
        "Callers share a mutable collection",
        "All callers of '{0}' get the same '{1}', so one caller's change reaches the others. Return a read-only type, or set CopyResult to true or false.");

    internal static readonly DiagnosticDescriptor StateNotInKey = Warning(
        "ROTE102",
        "A shared cache ignores instance state",
        "'{0}' is Shared and reads '{1}', which is not in its key, so one instance may get another's result. Name it in Key, pass it as an argument, or remove Shared.");

    internal static readonly DiagnosticDescriptor RefreshOutlivesArgument = Warning(
        "ROTE103",
        "A refresh may use a disposed argument",
        "A refresh of '{0}' runs after the call has returned, when '{1}' may have been disposed. Pass a factory instead, or use ExpireAfter in place of RefreshAfter.");

    internal static readonly DiagnosticDescriptor CachePerRequest = Warning(
        "ROTE104",
        "The cache lasts for one request",
        "Each request gets a new '{1}', and with it an empty cache for '{0}'. Set Shared = true{2}, or Shared = false if one request is what you mean.");

    internal static readonly ImmutableArray<DiagnosticDescriptor> All = [KeyByReference, MutableResult, StateNotInKey, RefreshOutlivesArgument, CachePerRequest];

    private static DiagnosticDescriptor Warning(string id, string title, string message) =>
        new(id, title, message, "Rote", DiagnosticSeverity.Warning, isEnabledByDefault: true);
}
