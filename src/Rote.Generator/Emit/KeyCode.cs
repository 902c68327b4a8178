using Rote.Generator.Models;
using static Rote.Generator.GeneratedCode;

namespace Rote.Generator.Emit;

/// <summary>Writes the code that builds a key, for the stub and for <c>For</c> alike.</summary>
/// <param name="overload">The member.</param>
/// <param name="inputs">Expressions for the instance and then for each argument.</param>
/// <param name="staticField">Gives an expression for a static field of the handle.</param>
internal sealed class KeyCode(Overload overload, IReadOnlyList<string> inputs, Func<string, string> staticField)
{
    private MemberModel Member => overload.Member;

    internal static string ScalarType(IReadOnlyList<KeyPartModel> parts, int from = 0) =>
        parts.Count == 0 ? Runtime + "NoKey"
        : from == parts.Count - 1 ? parts[from].ScalarType!
        : $"{Runtime}Pair<{parts[from].ScalarType}, {ScalarType(parts, from + 1)}>";

    /// <summary>An expression for a scalar key, whose type comes from where it stands.</summary>
    internal string ScalarValue(int from = 0)
    {
        if (Member.Key.Count == 0)
        {
            return "default";
        }

        string first = $"new({Member.Key[from].Value.Render(inputs)})";
        return from == Member.Key.Count - 1 ? first : $"new({first}, {ScalarValue(from + 1)})";
    }

    /// <summary>Replaces each lazy sequence with its items, so that it is read once.</summary>
    internal void MaterializeArguments(CodeWriter code)
    {
        for (int i = 0; i < Member.Parameters.Count; i++)
        {
            if (Member.Parameters[i] is { IsLazy: true } parameter)
            {
                string argument = inputs[Formula.InputOf(i)];
                code.Line($"{argument} = {Runtime}Arguments.Materialize({argument}, {staticField(overload.Function)}, {Names.Quote(parameter.Name)});");
            }
        }
    }

    /// <summary>Writes a packed key into a local, runs <paramref name="use"/> on it, and gives its buffers back.</summary>
    internal void WithWriter(CodeWriter code, string writer, params string[] use)
    {
        code.Line($"scoped {Runtime}KeyWriter {writer} = new({staticField(overload.Function)});");
        code.Open("try");
        foreach (string typeParameter in Member.TypeParameters)
        {
            code.Line($"{writer}.WriteType(typeof({Names.Escape(typeParameter)}));");
        }

        for (int i = 0; i < Member.Key.Count; i++)
        {
            KeyPartModel part = Member.Key[i];
            string judge = part switch
            {
                { Comparison: { } comparison } => $", global::System.StringComparison.{comparison}",
                { Comparer: { } comparer } => $", (global::System.Collections.Generic.IEqualityComparer<{comparer.ComparedType}>){staticField(overload.Comparer(i))}",
                _ => "",
            };
            code.Line($"{writer}.{part.Writer}({part.Value.Render(inputs)}{judge});");
        }

        Array.ForEach(use, code.Line);
        code.Close();
        code.Line($"finally {{ {writer}.Dispose(); }}");
    }
}
