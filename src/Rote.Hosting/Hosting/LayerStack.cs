using System.Runtime.CompilerServices;
using Rote.CompilerServices;
using Rote.Configuration;

namespace Rote.Hosting;

/// <summary>The layers of all the hosts that share a scope's settings. A later host's layer lies over an earlier one's.</summary>
/// <remarks>
/// Hosts stop in any order, so a change takes every layer off and lays the remaining ones again. It does so in a single
/// change of the settings: no call sees a state in between, and a cache whose options end up the same keeps its entries.
/// </remarks>
internal sealed class LayerStack(SettingsScope scope)
{
    private static readonly ConditionalWeakTable<SettingsScope, LayerStack> Stacks = [];

    private readonly Lock _lock = new();
    private readonly List<SettingsLayer> _layers = [];
    private Stack<Action<MemoSettings>> _undoServices = [];
    private Stack<Action<MemoSettings>> _undoOverrides = [];

    internal static LayerStack Of(SettingsScope scope) => Stacks.GetOrAdd(scope, static scope => new LayerStack(scope));

    internal void Add(SettingsLayer layer)
    {
        lock (_lock)
        {
            _layers.Add(layer);
            LayAgain(withServices: true);
        }
    }

    internal void Remove(SettingsLayer layer)
    {
        lock (_lock)
        {
            if (_layers.Remove(layer))
            {
                LayAgain(withServices: true);
            }
        }
    }

    internal void SetOverrides(SettingsLayer layer, IReadOnlyDictionary<string, CacheOverride> overrides)
    {
        lock (_lock)
        {
            layer.Overrides = overrides;
            LayAgain(withServices: false);
        }
    }

    private void LayAgain(bool withServices)
    {
        // The callback may run twice, so it changes no field.
        var (undoServices, undoOverrides) = (_undoServices, _undoOverrides);
        scope.Configure(settings =>
        {
            undoOverrides = Redo(settings, _undoOverrides, (layer, undo) => layer.ApplyOverrides(settings, undo));
            if (withServices)
            {
                undoServices = Redo(settings, _undoServices, (layer, undo) => layer.ApplyServices(settings, undo));
            }
        });
        (_undoServices, _undoOverrides) = (undoServices, undoOverrides);
    }

    private Stack<Action<MemoSettings>> Redo(
        MemoSettings settings, Stack<Action<MemoSettings>> undoEarlier, Action<SettingsLayer, Stack<Action<MemoSettings>>> apply)
    {
        foreach (Action<MemoSettings> stepBack in undoEarlier)
        {
            stepBack(settings);
        }

        Stack<Action<MemoSettings>> undo = [];
        _layers.ForEach(layer => apply(layer, undo));
        return undo;
    }
}
