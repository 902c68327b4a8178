using System.ComponentModel;
using System.Runtime.CompilerServices;
using Rote.Caching;

namespace Rote.CompilerServices;

/// <summary>The settings of the process or of one <see cref="Memo.Isolate"/> scope, to be changed later from any thread. For Rote.Hosting.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SettingsScope
{
    private static readonly ConditionalWeakTable<Realm, SettingsScope> Scopes = [];

    private readonly Realm _realm;

    private SettingsScope(Realm realm) => _realm = realm;

    /// <summary>The scope of this async flow: always the same object for the same scope.</summary>
    public static SettingsScope Current => Scopes.GetOrAdd(Realm.Current, static realm => new SettingsScope(realm));

    /// <summary>Whether <see cref="MemoSettings.RecordArguments"/> is on.</summary>
    public bool RecordsArguments => _realm.Settings.RecordArguments;

    /// <summary>Changes the settings. The callback runs again if another thread changed them first.</summary>
    public void Configure(Action<MemoSettings> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        _realm.Configure(configure);
    }
}
