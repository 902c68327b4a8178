using System.Globalization;

namespace Rote.Generator.Models;

/// <summary>
/// A C# expression over the inputs of a call, which go by other names in the stub, in <c>For</c> and in the tag function.
/// </summary>
/// <param name="Pattern">A composite format in which {0} is the instance and {1} the first parameter.</param>
/// <param name="Inputs">The numbers of the inputs that the pattern uses.</param>
internal sealed record Formula(string Pattern, EquatableArray<int> Inputs)
{
    internal const int Instance = 0;

    internal static int InputOf(int parameterOrdinal) => parameterOrdinal + 1;

    internal static Formula Input(int input) => new($"{{{input}}}", new([input]));

    internal static Formula Code(string code) => new(code.Replace("{", "{{").Replace("}", "}}"), default);

    internal static Formula Join(string separator, IReadOnlyList<Formula> items) =>
        new(string.Join(separator, items.Select(item => item.Pattern)), items.SelectMany(item => item.Inputs).Distinct().ToEquatable());

    internal Formula Between(string before, string after) => this with { Pattern = Code(before).Pattern + Pattern + Code(after).Pattern };

    internal Formula Then(string after) => Between("", after);

    internal string Render(IEnumerable<string> inputs) => string.Format(CultureInfo.InvariantCulture, Pattern, [.. inputs]);
}
