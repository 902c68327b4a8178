using System.Collections.Immutable;

namespace Rote.Generator;

/// <summary>
/// The compile errors. In each message {0} is the member. The weaver adds ROTE020 and ROTE021; warnings start at ROTE100.
/// </summary>
internal static class Errors
{
    /// <summary>A diagnostic property: the name that was not found.</summary>
    internal const string MisspeltProperty = "Misspelt";

    /// <summary>A diagnostic property: the nearest valid name, where one is near.</summary>
    internal const string SuggestionProperty = "Suggestion";

    /// <summary>Its additional locations are the names of the types that lack the modifier.</summary>
    internal static readonly DiagnosticDescriptor NotPartial = Error(
        "ROTE001", "The containing type is not partial", "'{0}' is memoized, so add the 'partial' modifier to {1}");

    internal static readonly DiagnosticDescriptor NoResult = Error(
        "ROTE002", "There is no result to remember", "'{0}' returns {1}, so it has no result to remember. Return a value, Task<T> or ValueTask<T>, or remove [Memoize].");

    internal static readonly DiagnosticDescriptor UnsupportedParameter = Error(
        "ROTE003", "The parameter cannot be memoized", "Parameter '{1}' of '{0}' {2}");

    internal static readonly DiagnosticDescriptor UnsupportedResult = Error(
        "ROTE004", "The result cannot be remembered", "The result of '{0}' cannot be remembered: {1}");

    internal static readonly DiagnosticDescriptor LocalFunctionNotStatic = Error(
        "ROTE005", "The local function is not static", "Local function '{0}' could capture variables that its key would miss. Add the 'static' modifier, or use Memo.Of or Memo.Recursive.");

    internal static readonly DiagnosticDescriptor UnsupportedMember = Error(
        "ROTE006", "This kind of member cannot be memoized", "'{0}' cannot be memoized: {1}");

    internal static readonly DiagnosticDescriptor UnsupportedType = Error(
        "ROTE007", "Members of this kind of type cannot be memoized", "'{0}' cannot be memoized: {1}");

    internal static readonly DiagnosticDescriptor NameTaken = Error(
        "ROTE008", "The name of the handle is taken", "[Memoize] on '{0}' adds a member named '{1}', and {2} has that name. Rename one of them.");

    internal static readonly DiagnosticDescriptor BadTemplate = Error(
        "ROTE009", "The template is not valid", "{1} of '{0}': {2}");

    /// <summary>Has <see cref="MisspeltProperty"/> and perhaps <see cref="SuggestionProperty"/>; its location is the template.</summary>
    internal static readonly DiagnosticDescriptor UnknownTemplateName = Error(
        "ROTE010", "The template names something that does not exist", "{1} of '{0}': {2}");

    internal static readonly DiagnosticDescriptor BadDuration = Error(
        "ROTE011", "The duration is not valid", "{1} of '{0}': {2}");

    /// <summary>For an unknown name, has the same properties as <see cref="UnknownTemplateName"/>.</summary>
    internal static readonly DiagnosticDescriptor BadKeyFunction = Error(
        "ROTE012", "The key function is not valid", "{1} of '{0}': {2}");

    internal static readonly DiagnosticDescriptor BadComparer = Error(
        "ROTE013", "The comparer or comparison does not fit the parameter", "[KeyBy] on parameter '{1}' of '{0}': {2}");

    internal static readonly DiagnosticDescriptor BadSetting = Error(
        "ROTE014", "The setting is out of range", "{1} of '{0}' {2}");

    internal static readonly DiagnosticDescriptor Conflict = Error(
        "ROTE015", "The settings contradict each other", "The settings of '{0}' do not fit together: {1}");

    internal static readonly DiagnosticDescriptor CannotCopy = Error(
        "ROTE016", "The result cannot be copied", "CopyResult cannot copy the result of '{0}': {1} Return plain data, or remove CopyResult.");

    internal static readonly DiagnosticDescriptor CannotPersist = Error(
        "ROTE017", "The member cannot be persisted", "'{0}' cannot have Persist: {1}");

    internal static readonly DiagnosticDescriptor NoBuildTargets = Error(
        "ROTE018", "Rote's build targets are missing", "[Memoize] on '{0}' would do nothing, because this project lacks Rote's build targets. Reference the Rote package without excluding its build assets or, from a clone, import Rote.props.");

    internal static readonly DiagnosticDescriptor OldLanguage = Error(
        "ROTE019", "The language version is too old", "[Memoize] on '{0}' needs C# 13 or later. Raise LangVersion in the project file, or remove it.");

    internal static readonly ImmutableArray<DiagnosticDescriptor> All =
    [
        NotPartial, NoResult, UnsupportedParameter, UnsupportedResult, LocalFunctionNotStatic, UnsupportedMember, UnsupportedType,
        NameTaken, BadTemplate, UnknownTemplateName, BadDuration, BadKeyFunction, BadComparer, BadSetting, Conflict, CannotCopy,
        CannotPersist, NoBuildTargets, OldLanguage,
    ];

    private static DiagnosticDescriptor Error(string id, string title, string message) =>
        new(id, title, message, "Rote", DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: WellKnownDiagnosticTags.NotConfigurable);
}
