using Rote.Caching;
using Rote.CompilerServices;

namespace Rote.Diagnostics;

/// <summary>Calls <see cref="MemoSettings.OnCall"/>, which can neither fail a call nor hear of the calls that it makes itself.</summary>
internal static class CallObserver
{
    [ThreadStatic]
    private static bool t_isNotifying;

    internal static void Notify(MemoTable table, CacheRules rules, string call, bool isHit, TimeSpan spent)
    {
        if (t_isNotifying)
        {
            return;
        }

        t_isNotifying = true;
        try
        {
            rules.Settings.OnCall!(new MemoCall { Cache = table.Handle, Call = call, IsHit = isHit, TimeSpent = spent });
        }
        catch (Exception error)
        {
            table.Realm.Report(error, table.Function.Name);
        }
        finally
        {
            t_isNotifying = false;
        }
    }
}
