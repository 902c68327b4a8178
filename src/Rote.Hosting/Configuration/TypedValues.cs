using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Rote.Shared;

namespace Rote.Configuration;

/// <summary>Reads settings as people type them. A value that is wrong or ambiguous throws a <see cref="FormatException"/> that says what to write.</summary>
internal static partial class TypedValues
{
    private static readonly string[] Yes = ["true", "yes", "on", "enabled", "y", "1"];
    private static readonly string[] No = ["false", "no", "off", "disabled", "n", "0"];
    private static readonly string[] Boundless = ["unbounded", "unlimited", "infinite", "Memo.Unbounded"];
    private static readonly string[] Never = ["never", "none", "off"];
    private static readonly string[] Endless = ["forever", "infinite"];

    /// <summary>Removes spaces, and the quotes that an environment file leaves on.</summary>
    internal static string Clean(string text) => Typed.Trim(text) switch
    {
        ['"', .. var inner, '"'] => Typed.Trim(inner),
        ['\'', .. var inner, '\''] => Typed.Trim(inner),
        var bare => bare,
    };

    /// <summary>What is left of a name without its letter case, spaces and punctuation, however its accents are encoded.</summary>
    internal static string Letters(string name) =>
        string.Concat(string.Concat(name.EnumerateRunes().Where(static rune => Rune.IsLetterOrDigit(rune) || IsAccent(rune)))
            .Normalize().ToUpperInvariant());

    internal static bool IsSpelling(string typed, string name) => Letters(typed) == Letters(name);

    internal static bool ParseSwitch(string text) =>
        IsOneOf(text, Yes) || (IsOneOf(text, No) ? false : throw Refuse(text, "a switch", [.. Yes[..4], .. No[..4]], "Write true or false."));

    internal static TimeSpan ParseDuration(string text) =>
        IsOneOf(text, Never) || IsOneOf(text, Endless) ? Timeout.InfiniteTimeSpan
        : Durations.TryParse(text, out TimeSpan duration, out string error) ? duration
        : throw (text.Any(char.IsDigit) ? new FormatException(error) : Refuse(text, "a duration", [.. Never, .. Endless], "Write it like \"30s\", \"5 minutes\" or \"never\"."));

    /// <summary>Reads StaleOnError, where "never" and "forever" are opposites. No option can be zero, so one tick stands for none.</summary>
    internal static TimeSpan ParseGrace(string text) => IsOneOf(text, Never) ? TimeSpan.FromTicks(1) : ParseDuration(text);

    internal static long ParseSize(string text)
    {
        if (IsOneOf(text, Boundless))
        {
            return Memo.Unbounded;
        }

        if (DecimalOrGrouped().IsMatch(text))
        {
            throw new FormatException($"{Typed.Quote(text)} is ambiguous, since the dot may mark decimals or thousands. Write the number without it.");
        }

        string digits = Grouped().Match(text) is { Success: true } grouped ? text.Replace(grouped.Groups["mark"].Value, "", StringComparison.Ordinal) : text;
        return decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal size) && size is >= 0 and <= long.MaxValue && decimal.IsInteger(size)
            ? (long)size
            : throw Refuse(text, "a size", Boundless, "Write a whole number of entries such as 10,000, or 0 to turn caching off, or \"unbounded\".");
    }

    private static bool IsAccent(Rune rune) => Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static bool IsOneOf(string text, string[] words) => words.Contains(text, StringComparer.OrdinalIgnoreCase);

    private static FormatException Refuse(string text, string kind, string[] words, string advice) =>
        new($"{Typed.Quote(text)} is not {kind}. {(Spelling.Nearest(text, words) is { } nearest ? $"Did you mean \"{nearest}\"?" : advice)}");

    [GeneratedRegex(@"^[1-9][0-9]{0,2}\.[0-9]{3}$")]
    private static partial Regex DecimalOrGrouped();

    // Groups of three, or of two as in India, always ending in one of three.
    [GeneratedRegex(@"^\+?[1-9][0-9]{0,2}(?<mark>[,._'\u2019\s])([0-9]{2,3}\k<mark>)*[0-9]{3}(\.0+)?$")]
    private static partial Regex Grouped();
}
