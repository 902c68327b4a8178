using Rote.Configuration;

namespace Rote.Hosting;

/// <summary>The settings that one container contributes. What is null is left as it is.</summary>
internal sealed class SettingsLayer
{
    internal TimeProvider? Clock { get; init; }

    internal IMemoStore? Store { get; init; }

    internal IMemoSerializer? Serializer { get; init; }

    internal Action<Exception>? OnError { get; init; }

    internal IReadOnlyDictionary<string, CacheOverride> Overrides { get; set; } = new Dictionary<string, CacheOverride>();

    /// <summary>Applies all but the overrides. Each step back spares a setting that someone else has changed since.</summary>
    internal void ApplyServices(MemoSettings settings, Stack<Action<MemoSettings>> undo)
    {
        Replace(Clock, static s => s.Clock, static (s, clock) => s.Clock = clock!);
        Replace(Store, static s => s.Store, static (s, store) => s.Store = store);
        Replace(Serializer, static s => s.Serializer, static (s, serializer) => s.Serializer = serializer!);

        // The logger goes first, so that a handler that throws cannot silence it.
        settings.OnError = OnError + settings.OnError;
        undo.Push(s => s.OnError -= OnError);

        void Replace<T>(T? value, Func<MemoSettings, T?> get, Action<MemoSettings, T?> set)
            where T : class
        {
            if (value is not null)
            {
                T? before = get(settings);
                set(settings, value);
                undo.Push(s => set(s, get(s) == value ? before : get(s)));
            }
        }
    }

    /// <summary>Lays the overrides over those that are already there, property by property.</summary>
    internal void ApplyOverrides(MemoSettings settings, Stack<Action<MemoSettings>> undo)
    {
        foreach ((string name, CacheOverride properties) in Overrides)
        {
            settings.Overrides.TryGetValue(name, out MemoOptions? before);
            MemoOptions after = settings.Overrides[name] = properties.LayOver(before);
            undo.Push(s =>
            {
                if (s.Overrides.Remove(new KeyValuePair<string, MemoOptions>(name, after)) && before is not null)
                {
                    s.Overrides[name] = before;
                }
            });
        }
    }
}
