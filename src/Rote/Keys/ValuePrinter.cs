using System.Globalization;

namespace Rote.Keys;

internal static class ValuePrinter
{
    internal static string Print(object? value) => value is string ? $"\"{value}\"" : Convert.ToString(value ?? "null", CultureInfo.InvariantCulture) ?? "";
}
