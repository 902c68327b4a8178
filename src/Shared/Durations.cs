using System.Globalization;

namespace Rote.Shared;

/// <summary>Reads durations such as "500ms", "1h30m", "5 minutes" and "00:05:00", in any letter case and with any spaces.</summary>
internal static class Durations
{
    private const int LongestText = 200;
    private const string Examples = "Write it like \"500ms\", \"30s\", \"1h30m\", \"5 minutes\" or \"00:05:00\".";
    private const string TooLong = "It is too long. Leave the setting out to have no limit.";

    private static readonly (long Ticks, string[] Names)[] Units =
    [
        (TimeSpan.TicksPerSecond, ["s", "sec", "secs", "second", "seconds"]),
        (TimeSpan.TicksPerMinute, ["m", "min", "mins", "minute", "minutes"]),
        (TimeSpan.TicksPerHour, ["h", "hr", "hrs", "hour", "hours"]),
        (TimeSpan.TicksPerDay, ["d", "day", "days"]),
        (TimeSpan.TicksPerDay * 7, ["w", "week", "weeks"]),
        (TimeSpan.TicksPerMillisecond, ["ms", "msec", "millisecond", "milliseconds"]),
    ];

    /// <summary>Gives a duration above zero, or whole sentences that quote the text and say what to change.</summary>
    internal static bool TryParse(string text, out TimeSpan value, out string error)
    {
        string trimmed = Typed.Trim(text);
        decimal ticks = 0;
        string? fault =
            trimmed.Length == 0 ? $"It is empty. {Examples}"
            : trimmed.Length > LongestText ? $"It has over {LongestText} characters. {Examples}"
            : trimmed[0] is '-' or '\u2212' ? "It must be above zero."
            : trimmed.Any(c => c == ':') ? ReadClock(trimmed, out ticks)
            : ReadAmounts(trimmed, out ticks);
        fault ??= ticks < 1 ? "It must be above zero." : ticks > long.MaxValue ? TooLong : null;

        value = fault is null ? new TimeSpan((long)ticks) : default;
        error = fault is null ? "" : $"{Typed.Quote(text)} is not a valid duration. {fault}";
        return fault is null;
    }

    private static string? ReadAmounts(string text, out decimal ticks)
    {
        ticks = 0;
        int position = 0;
        var seen = new HashSet<long>();
        while (position < text.Length)
        {
            string digits = Take(text, ref position, c => c is (>= '0' and <= '9') or '.');
            string word = Take(text, ref position, char.IsLetter);
            if (!TryReadNumber(digits, out decimal amount) || (word.Length == 0 && position < text.Length))
            {
                return Examples;
            }

            if (word.Length == 0)
            {
                return $"{digits} needs a unit, such as \"{digits}s\" or \"{digits}m\". The units are ms, s, m, h, d and w.";
            }

            long unit = Array.Find(Units, u => u.Names.Contains(word, StringComparer.OrdinalIgnoreCase)).Ticks;
            if (unit == 0)
            {
                return DescribeUnknownUnit(word);
            }

            if (!seen.Add(unit))
            {
                return $"It has the unit \"{word}\" twice.";
            }

            if (amount > long.MaxValue / unit)
            {
                return TooLong;
            }

            ticks += amount * unit;
        }

        return null;
    }

    private static string DescribeUnknownUnit(string word)
    {
        bool varies = word.StartsWith("mo", StringComparison.OrdinalIgnoreCase) || word[0] is 'y' or 'Y';
        string hint = varies ? "Months and years vary in length, so count days."
            : Spelling.Nearest(word, Units.SelectMany(u => u.Names).Where(name => name.Length > 2)) is { } nearest ? $"Did you mean \"{nearest}\"?"
            : "The units are ms, s, m, h, d and w.";
        return $"{Typed.Quote(word)} is not a unit. {hint}";
    }

    /// <summary>Reads [days.]hours:minutes:seconds. Unlike TimeSpan.Parse, it takes "24:00:00" for hours, not days.</summary>
    private static string? ReadClock(string text, out decimal ticks)
    {
        ticks = 0;
        string[] fields = text.Split(':');
        if (fields.Length != 3)
        {
            return "With colons it needs hours, minutes and seconds, as in \"00:05:00\".";
        }

        string[] daysAndHours = fields[0].Split('.');
        decimal days = 0;
        if (daysAndHours.Length > 2
            || (daysAndHours.Length == 2 && !TryReadNumber(daysAndHours[0], out days))
            || !TryReadNumber(daysAndHours[daysAndHours.Length - 1], out decimal hours)
            || !TryReadNumber(fields[1], out decimal minutes) || minutes != decimal.Truncate(minutes)
            || !TryReadNumber(fields[2], out decimal seconds))
        {
            return Examples;
        }

        if (minutes >= 60 || seconds >= 60)
        {
            return "Minutes and seconds must be below 60.";
        }

        if (days > int.MaxValue || hours > int.MaxValue)
        {
            return TooLong;
        }

        ticks = ((((days * 24) + hours) * 3600) + (minutes * 60) + seconds) * TimeSpan.TicksPerSecond;
        return null;
    }

    private static bool TryReadNumber(string text, out decimal number) =>
        decimal.TryParse(Typed.Trim(text), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out number);

    /// <summary>Takes a run of characters and the spaces after it.</summary>
    private static string Take(string text, ref int position, Func<char, bool> belongs)
    {
        int start = position;
        while (position < text.Length && belongs(text[position]))
        {
            position++;
        }

        string run = text.Substring(start, position - start);
        while (position < text.Length && Typed.IsSpace(text[position]))
        {
            position++;
        }

        return run;
    }
}
