using Rote.Generator.Models;
using Rote.Shared;
using static Rote.Generator.GeneratedCode;

namespace Rote.Generator.Emit;

/// <summary>
/// Writes a handle's property and class. Statics go in that class, never in the user's type, whose
/// own initializers may call the member before the rest of them have run.
/// </summary>
internal static class HandleEmitter
{
    internal static void Emit(CodeWriter code, Handle handle)
    {
        string access = handle.Visibility switch
        {
            Visibility.Internal => "internal",
            Visibility.PrivateProtected => "private protected",
            _ => "private",
        };
        EmitProperty(code, handle, access);

        code.Open($"{access} sealed class {handle.Class} : {Runtime}GeneratedCache");
        if (handle.IsPerInstance && !handle.Owner.CanGainFields)
        {
            const string Services = "global::System.Runtime.CompilerServices";
            code.Line($"internal static readonly {Services}.ConditionalWeakTable<object, {Services}.StrongBox<{Runtime}InstanceSlot>> Slots = new();");
        }
        else if (!handle.IsPerInstance)
        {
            code.Line($"internal static readonly {handle.Class} Instance = new();");
        }

        if (handle.IsPlain)
        {
            EmitFunctionField(code, handle.Overloads[0]);
        }
        else if (handle.IsPerInstance)
        {
            EmitInstanceTables(code, handle);
        }
        else
        {
            EmitStaticTables(code, handle);
        }

        foreach (Overload overload in handle.Overloads)
        {
            for (int i = 0; i < overload.Member.Key.Count; i++)
            {
                if (overload.Member.Key[i].Comparer is { } comparer)
                {
                    code.Line($"internal static readonly object {overload.Comparer(i)} = {comparer.Creation};");
                }
            }
        }

        ForEmitter.Emit(code, handle);
        code.Close();
    }

    private static void EmitProperty(CodeWriter code, Handle handle, string access)
    {
        if (!handle.IsPerInstance)
        {
            code.Line($"{access} static {handle.Class} {handle.Property} => {handle.Class}.Instance;");
            return;
        }

        if (handle.Owner.CanGainFields)
        {
            code.Line($"[global::System.NonSerializedAttribute] private {Runtime}InstanceSlot {handle.Slot};");
        }

        string modifiers = handle.Owner.IsInterface && handle.Visibility != Visibility.Private ? access + " sealed" : access;
        string value = $"{handle.Slot}.Get(this, static () => new {handle.Class}())";
        code.Line($"{modifiers} {handle.Class} {handle.Property} => {value}{(handle.KnowsInstance ? ".Of(this)" : "")};");
    }

    private static void EmitStaticTables(CodeWriter code, Handle handle)
    {
        foreach (Overload overload in handle.Overloads)
        {
            // Every field costs build time, so the function gets one only where a key needs it.
            bool needsField = !overload.Member.HasScalarKey || overload.Member.Parameters.Any(parameter => parameter.IsLazy);
            if (needsField)
            {
                EmitFunctionField(code, overload);
            }

            string function = needsField ? overload.Function : NewFunction(overload);
            code.Line($"internal static readonly {FieldType(overload)} {overload.Table} = Instance.{AddTable(overload, function)};");
        }
    }

    private static void EmitInstanceTables(CodeWriter code, Handle handle)
    {
        foreach (Overload overload in handle.Overloads)
        {
            EmitFunctionField(code, overload);
            code.Line($"internal readonly {FieldType(overload)} {overload.Table};");
        }

        IEnumerable<string> additions = handle.Overloads.Select(overload => $"{overload.Table} = {AddTable(overload, overload.Function)};");
        code.Line($"internal {handle.Class}() {{ {string.Join(" ", additions)} }}");
        if (handle.KnowsInstance)
        {
            code.Line($"private {handle.Owner.Reference} Instance;");
            code.Line($"internal {handle.Class} Of({handle.Owner.Reference} instance) {{ Instance ??= instance; return this; }}");
        }
    }

    private static void EmitFunctionField(CodeWriter code, Overload overload) =>
        code.Line($"internal static readonly {Runtime}MemoFunction {overload.Function} = {NewFunction(overload)};");

    private static string FieldType(Overload overload) => overload.IsHidden ? "object" : overload.TableType;

    private static string AddTable(Overload overload, string function) =>
        overload.Member.Result.IsGeneric ? $"AddGeneric({function})" : $"Add<{overload.KeyType}, {overload.Member.Result.Type}>({function})";

    private static string NewFunction(Overload overload)
    {
        MemberModel member = overload.Member;
        FunctionModel function = member.Function;
        IEnumerable<string> argumentNames = member.Parameters.Where(parameter => parameter.Passing != Passing.Token).Select(parameter => parameter.Name);
        List<string> arguments =
        [
            Names.Quote(overload.Handle.CacheName),
            Names.Quote(function.Member),
            Names.Quote(string.Join(",", member.Key.Select(part => part.Name))),
            Names.Quote(string.Join(",", member.IsStatic ? argumentNames : argumentNames.Prepend("this"))),
        ];
        if (function.Traits.Count > 0)
        {
            arguments.Add(string.Join(" | ", function.Traits.Select(trait => $"{Runtime}MemoTraits.{trait}")));
        }

        if (function.Options.Count > 0)
        {
            arguments.Add($"options: new() {{ {string.Join(", ", function.Options)} }}");
        }

        string creation = $"new({string.Join(", ", arguments)})";
        if (function.StoreId is not { } id)
        {
            return creation;
        }

        string owner = member.Owner.TypeParameters.Count > 0 ? $", GenericOwner = typeof({member.Owner.Reference})" : "";
        return $"{creation} {{ Id = {Names.Quote(id)}, Fingerprint = {Names.Quote(WeavingContract.FingerprintPlaceholder + overload.Body)}{owner} }}";
    }
}
