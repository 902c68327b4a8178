using Microsoft.Extensions.Configuration;
using Rote.Shared;

namespace Rote.Configuration;

/// <summary>One value below the <c>Rote</c> section.</summary>
/// <param name="Path">Its key, as typed.</param>
/// <param name="Parts">The parts of the key after <c>Rote</c>.</param>
/// <param name="Value">Its text. Empty text cancels what earlier sources say.</param>
/// <param name="Source">The position of the source that it comes from.</param>
internal sealed record Setting(string Path, string[] Parts, string Value, int Source)
{
    /// <summary>Lists the values, those of later sources last. Keys that differ only in spelling are not merged by the configuration.</summary>
    internal static IEnumerable<Setting> List(IConfiguration configuration)
    {
        IConfigurationProvider[] sources = [.. Sources(configuration)];
        return configuration.GetChildren()
            .Where(static section => TypedValues.IsSpelling(section.Key, "Rote"))
            .SelectMany(static section => section.AsEnumerable())
            .Where(static pair => pair.Value is not null)
            .Select(pair => new Setting(
                pair.Key.ReplaceLineEndings(" "),
                [.. pair.Key.Split(':').Skip(1).Select(Typed.Trim)],
                TypedValues.Clean(pair.Value!),
                Array.FindLastIndex(sources, source => source.TryGet(pair.Key, out _))))
            .OrderBy(static setting => setting.Source)
            .ThenBy(static setting => setting.Path, StringComparer.Ordinal);
    }

    private static IEnumerable<IConfigurationProvider> Sources(IConfiguration configuration) =>
        ((configuration as IConfigurationRoot)?.Providers ?? [])
            .SelectMany(static source => source is ChainedConfigurationProvider { Configuration: IConfigurationRoot inner } ? Sources(inner) : [source]);
}
