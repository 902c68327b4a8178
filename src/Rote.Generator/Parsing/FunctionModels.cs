using System.Globalization;
using Rote.Generator.Models;

namespace Rote.Generator.Parsing;

/// <summary>Works out what the runtime is told of a member: its names, traits and options.</summary>
internal static class FunctionModels
{
    internal static FunctionModel Of(MemoizedMember member, EquatableArray<ParameterModel> parameters)
    {
        string?[] traits =
        [
            member.Wrapper != ResultWrapper.None ? "Async" : null,
            member.IsPerInstance ? "PerInstance" : null,
            parameters.Any(parameter => parameter.Passing == Passing.Borrowed) ? "BorrowsArguments" : null,
            member.IsConstructor ? "UnboundedByDefault" : null,
        ];
        IEnumerable<string> path = [member.Owner.NamespaceName(), .. member.Owner.AndContainers().Reverse().Select(type => type.Name), member.Name];

        return new FunctionModel(
            member.Settings.Name,
            string.Join(".", path.Where(name => name.Length > 0)),
            member.Name,
            traits.OfType<string>().ToEquatable(),
            SpellOptions(member.Settings).OfType<string>().ToEquatable(),
            member.Settings.Persist ? StoreId(member) : null);
    }

    private static string?[] SpellOptions(Settings settings) =>
    [
        settings.MaxSize is { } size ? $"MaxSize = {size.ToString(CultureInfo.InvariantCulture)}" : null,
        settings.CopyResult == true ? "CopyResult = true" : null,
        Spell("ExpireAfter", settings.ExpireAfter),
        Spell("ExpireAfterIdle", settings.ExpireAfterIdle),
        Spell("RefreshAfter", settings.RefreshAfter),
        Spell("StaleOnError", settings.StaleOnError),
        Spell("Timeout", settings.Timeout),
        settings.TrackDependencies ? "TrackDependencies = true" : null,
        settings.Persist ? "Persist = true" : null,
        settings.Version is { } version ? $"Version = {Names.Quote(version)}" : null,
    ];

    private static string? Spell(string setting, TimeSpan? duration) =>
        duration is { } value ? $"{setting} = new global::System.TimeSpan({value.Ticks.ToString(CultureInfo.InvariantCulture)})" : null;

    /// <summary>
    /// Names the member in stores. How its key is chosen is part of the name, since under another choice
    /// the same stored key would stand for another call. Changing this spelling orphans every stored entry.
    /// </summary>
    private static string StoreId(MemoizedMember member)
    {
        ISymbol outer = LocalFunctions.OuterMember(member.Symbol);
        string id = $"{member.Compilation.AssemblyName} {outer.GetDocumentationCommentId()}";
        if (member.IsLocalFunction)
        {
            IEnumerable<string> types = member.Method.Parameters.Select(parameter => member.Speller.SpellErased(parameter.Type));
            id += $" {member.Name}({string.Join(",", types).Replace("global::", "")})";
        }

        return $"{id} [{string.Join(", ", member.Key.Select(part => part.Spec))}]";
    }
}
