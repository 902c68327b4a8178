using Rote.Generator.Models;
using Rote.Shared;

namespace Rote.Generator.Parsing;

/// <summary>Reads and checks the attribute's plain settings.</summary>
internal static class SettingsParser
{
    internal static void Parse(MemoizedMember member)
    {
        AttributeData attribute = member.Attribute;
        if (attribute.NamedArguments.IsEmpty)
        {
            return;
        }

        int earlierErrors = member.Errors.Count;
        member.Settings = new Settings
        {
            Name = ReadText(member, "Name"),
            MaxSize = attribute.Named("MaxSize").Value as long?,
            Shared = attribute.Named("Shared").Value is true,
            CopyResult = attribute.Named("CopyResult").Value as bool?,
            ExpireAfter = ReadDuration(member, "ExpireAfter"),
            ExpireAfterIdle = ReadDuration(member, "ExpireAfterIdle"),
            RefreshAfter = ReadDuration(member, "RefreshAfter"),
            StaleOnError = ReadDuration(member, "StaleOnError"),
            Timeout = ReadDuration(member, "Timeout"),
            TrackDependencies = attribute.Named("TrackDependencies").Value is true,
            Persist = attribute.Named("Persist").Value is true,
            Version = ReadText(member, "Version"),
        };

        if (member.Settings.MaxSize < 0)
        {
            member.Report(Errors.BadSetting, member.LocationOf("MaxSize"), "MaxSize", "is negative. Use a positive bound, 0 to turn caching off, or Memo.Unbounded.");
        }

        // A setting that could not be read would show up again as a conflict.
        if (member.Errors.Count == earlierErrors && FindConflict(member, member.Settings) is { } conflict)
        {
            member.Report(Errors.Conflict, member.AttributeLocation, conflict);
        }
    }

    private static string? FindConflict(MemoizedMember member, Settings settings)
    {
        if (settings is { Version: not null, Persist: false })
        {
            return "Version pins stored results, and nothing is stored. Add Persist = true, or remove Version.";
        }

        if (settings.CopyResult == true && member.IsConstructor)
        {
            return "Get returns one instance for each key, and CopyResult would make a new one for each call. Remove CopyResult.";
        }

        bool isAsync = member.Wrapper != ResultWrapper.None;
        bool borrows = !isAsync && member.Method.Parameters.Any(parameter => parameter.Type.IsStackOnly());
        return OptionRules.FindConflict(
            settings.ExpireAfter, settings.ExpireAfterIdle, settings.RefreshAfter, settings.StaleOnError, settings.Timeout, isAsync, borrows);
    }

    private static string? ReadText(MemoizedMember member, string setting)
    {
        string? text = member.Attribute.Named(setting).Value as string;
        if (text is not null && Typed.Trim(text).Length == 0)
        {
            member.Report(Errors.BadSetting, member.LocationOf(setting), setting, "is blank. Give it some text, or remove it.");
        }

        return text;
    }

    private static TimeSpan? ReadDuration(MemoizedMember member, string setting)
    {
        if (member.Attribute.Named(setting).Value is not string text)
        {
            return null;
        }

        if (!Durations.TryParse(text, out TimeSpan duration, out string error))
        {
            member.Report(Errors.BadDuration, member.LocationOf(setting), setting, error);
        }

        return duration;
    }
}
