using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

/// <summary>Writes a collection's comparer by what it does, where that can be known, and otherwise like any value.</summary>
internal static class ComparerRule
{
    private static readonly TypeMap<ComparerFacts> Facts = new();

    internal static void Write(KeyBuilder builder, object? comparer)
    {
        if (IsDefault(comparer))
        {
            builder.Start(Form.Absent, 0);
        }
        else if (comparer is StringComparer text && StringComparer.IsWellKnownOrdinalComparer(text, out bool ignoresCase))
        {
            builder.Start(Form.Bits, TypeId<StringComparison>.Value, ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
        }
        else if (comparer is StringComparer words && StringComparer.IsWellKnownCultureAwareComparer(words, out CompareInfo? culture, out CompareOptions options))
        {
            builder.StartNote();
            builder.Write((int)options);
            builder.Append(builder.OpenText(TypeId<CompareInfo>.Value, culture.Name));
        }
        else if (FieldSet.Of(comparer.GetType()) is { All: [] } fields && !fields.HidesState(comparer))
        {
            builder.Start(Form.Type, TypeIds.Of(comparer.GetType()));
        }
        else
        {
            builder.Descend();
            builder.Write(comparer);
            builder.Ascend();
        }
    }

    /// <summary>Whether a comparer is its type's default, or no comparer at all.</summary>
    internal static bool IsDefault([NotNullWhen(false)] object? comparer) => comparer is null || FactsOf(comparer).IsDefault;

    private static ComparerFacts FactsOf(object comparer) =>
        Facts.TryGet(comparer.GetType(), out ComparerFacts? facts) ? facts : Facts.Add(new ComparerFacts(comparer));

    private sealed class ComparerFacts(object sample) : TypeFacts(sample.GetType())
    {
        internal bool IsDefault { get; } = DefaultBeside(sample.GetType())?.GetType() == sample.GetType();

        [DynamicDependency("get_Default", typeof(EqualityComparer<>))]
        [DynamicDependency("get_Default", typeof(Comparer<>))]
        private static object? DefaultBeside(Type type) =>
            type.Lineage()
                .FirstOrDefault(level => level.IsMadeFrom(typeof(EqualityComparer<>)) || level.IsMadeFrom(typeof(Comparer<>)))
                ?.DeclaredMethod("get_Default")?.Call(null);
    }
}
