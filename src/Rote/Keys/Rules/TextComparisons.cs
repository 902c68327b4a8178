using System.Globalization;
using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

/// <summary>Writes a string that is keyed by a <see cref="StringComparison"/>.</summary>
internal static class TextComparisons
{
    // StringComparer makes a new comparer for the current culture each time that it is asked.
    [ThreadStatic]
    private static (CompareInfo Culture, StringComparison Comparison, StringComparer Comparer) _latest;

    internal static void Write(KeyBuilder builder, string value, StringComparison comparison)
    {
        StringComparer comparer;
        if (comparison is StringComparison.CurrentCulture or StringComparison.CurrentCultureIgnoreCase)
        {
            // Strings that are equal in one culture may differ in the next caller's.
            CompareInfo culture = CultureInfo.CurrentCulture.CompareInfo;
            builder.StartNote();
            builder.Write(culture.Name);
            if (!ReferenceEquals(_latest.Culture, culture) || _latest.Comparison != comparison)
            {
                _latest = (culture, comparison, StringComparer.FromComparison(comparison));
            }

            comparer = _latest.Comparer;
        }
        else
        {
            comparer = StringComparer.FromComparison(comparison);
        }

        builder.Hold(TypeId<string>.Value, value, comparer, HeldBy.Comparer);
    }
}
