using Rote.Generator.Models;
using Rote.Shared;

namespace Rote.Generator.Emit;

/// <summary>Writes an assembly's module initializers.</summary>
internal static class StartupEmitter
{
    private const string Initializer = "[global::System.Runtime.CompilerServices.ModuleInitializer]";

    private const string NotWoven = "This assembly uses [Memoize], and Rote's build step did not run on it, so nothing would be remembered. "
        + "Rebuild it with 'dotnet build' and the Rote package's build targets.";

    internal static string Emit(StartupModel startup)
    {
        var code = new CodeWriter([]);
        code.Line($"namespace {WeavingContract.RuntimeNamespace};");
        code.Line();
        code.Open($"internal static class {WeavingContract.StartupType}");
        if (startup.HasMembers)
        {
            code.Line(Initializer);
            code.Line($"internal static void {WeavingContract.GuardMethod}() => throw new global::System.InvalidOperationException({Names.Quote(NotWoven)});");
        }

        if (startup.ReferencesSqlite)
        {
            code.Line(Initializer);
            code.Line($"internal static void UseSqlite() => {GeneratedCode.Runtime}StoreSetup.UseByDefault(static () => new global::Rote.SqliteStore());");
        }

        if (startup.HasStoredDependents)
        {
            code.Line(Initializer);
            code.Line($"internal static void NoteStoredDependents() => {GeneratedCode.Runtime}StoreSetup.NoteStoredDependents();");
        }

        return code.Finish();
    }
}
