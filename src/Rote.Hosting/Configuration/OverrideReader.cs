using Microsoft.Extensions.Configuration;
using Rote.Shared;

namespace Rote.Configuration;

/// <summary>Reads <c>Rote:Caches:&lt;name&gt;:&lt;Property&gt;</c>. A cache with a bad setting keeps what it had, where no good one replaces it.</summary>
internal sealed class OverrideReader
{
    private const string Caches = "Caches";
    private const string Shape = "Settings are written Rote:Caches:<name>:<Property>.";

    private readonly CacheNames _names = new();
    private readonly Dictionary<(string Cache, OptionProperty Property), Setting> _stated = [];
    private readonly HashSet<string> _faultyCaches = new(StringComparer.OrdinalIgnoreCase);
    private bool _isShapeFaulty;

    internal Dictionary<string, CacheOverride> Overrides { get; } = new(StringComparer.OrdinalIgnoreCase);

    internal List<string> Problems { get; } = [];

    internal static OverrideReader Read(IConfiguration configuration, IReadOnlyDictionary<string, CacheOverride> earlier)
    {
        var reader = new OverrideReader();
        foreach (Setting setting in Setting.List(configuration))
        {
            reader.Place(setting);
        }

        foreach (((string cache, OptionProperty property), Setting setting) in reader._stated.Where(static pair => pair.Value.Value.Length > 0))
        {
            reader.Parse(cache, property, setting);
        }

        reader.KeepWhereFaulty(earlier);
        reader.RefuseConflicts(earlier);
        return reader;
    }

    private void Place(Setting setting)
    {
        // The items of an array are reported as the array.
        string[] parts = setting.Parts is [_, _, _, .., var last] && int.TryParse(last, out _) ? setting.Parts[..^1] : setting.Parts;
        if (parts is not [var section, _, .., var typedProperty] || !TypedValues.IsSpelling(section, Caches))
        {
            ReportMisplaced(setting);
            return;
        }

        // A name may hold colons, and an environment variable may have "__" for its dots.
        string cache = Resolve(string.Join(':', parts[1..^1]));
        if (OptionProperty.Find(typedProperty) is not { } property)
        {
            Refuse(cache, setting, OptionProperty.DescribeUnknown(typedProperty));
        }
        else if (parts.Length != setting.Parts.Length)
        {
            Refuse(cache, setting, $"{property.Name} takes one value, not a list.");
        }
        else if (_stated.TryGetValue((cache, property), out Setting? twin) && twin.Source == setting.Source && twin.Value != setting.Value)
        {
            Refuse(cache, setting, $"{twin.Path} sets the same property. Remove one of them.");
        }
        else
        {
            _stated[(cache, property)] = setting;
        }
    }

    /// <summary>Reports a value that was meant for a cache. Others below <c>Rote</c> may be the application's own.</summary>
    private void ReportMisplaced(Setting setting)
    {
        bool isNearCaches = setting.Parts is [var section, ..] && Spelling.Nearest(section, [Caches]) is not null;
        if (setting.Value.Length > 0 && (isNearCaches || (setting.Parts is [.., var last] && OptionProperty.Find(last) is not null)))
        {
            _isShapeFaulty = true;
            Problems.Add($"{setting.Path} is ignored. {Shape}");
        }
    }

    private string Resolve(string typed)
    {
        string[] matches = _names.Match(typed);
        if (matches is [var name])
        {
            return name;
        }

        string[] meant = matches.Length > 0 ? matches : _names.Nearest(typed) is { } nearest ? [nearest] : [];
        string problem = $"Rote:{Caches}:{typed.ReplaceLineEndings(" ")} names no known cache. "
            + (meant.Length > 0 ? $"Did you mean \"{string.Join("\" or \"", meant)}\"?" : "Memo.Report() lists the names of those in use.");
        _faultyCaches.UnionWith(meant);
        if (!Problems.Contains(problem))
        {
            Problems.Add(problem);
        }

        // It still applies, should a cache take this name at run time.
        return typed;
    }

    private void Parse(string cache, OptionProperty property, Setting setting)
    {
        try
        {
            Action<MemoOptions> set = property.Parse(setting.Value);
            OverrideOf(cache)[property.Name] = set;
        }
        catch (FormatException error)
        {
            Refuse(cache, setting, error.Message);
        }
    }

    private void KeepWhereFaulty(IReadOnlyDictionary<string, CacheOverride> earlier)
    {
        foreach ((string cache, CacheOverride properties) in earlier.Where(pair => _isShapeFaulty || _faultyCaches.Contains(pair.Key)))
        {
            foreach ((string property, Action<MemoOptions> set) in properties)
            {
                OverrideOf(cache).TryAdd(property, set);
            }
        }
    }

    private void RefuseConflicts(IReadOnlyDictionary<string, CacheOverride> earlier)
    {
        foreach ((string cache, CacheOverride properties) in Overrides.ToArray())
        {
            // The other rules turn on what the function declares, which only the engine knows.
            MemoOptions options = properties.LayOver(null);
            if (OptionRules.FindConflict(options.ExpireAfter, options.ExpireAfterIdle, options.RefreshAfter, staleOnError: null, timeout: null, isAsync: true) is { } conflict)
            {
                Problems.Add($"Rote:{Caches}:{cache} is ignored. {conflict}");
                Overrides[cache] = earlier.GetValueOrDefault(cache) ?? [];
            }
        }
    }

    private CacheOverride OverrideOf(string cache) => Overrides.TryGetValue(cache, out CacheOverride? properties) ? properties : Overrides[cache] = [];

    private void Refuse(string cache, Setting setting, string reason)
    {
        _faultyCaches.Add(cache);
        Problems.Add($"{setting.Path} is ignored. {reason}");
    }
}
