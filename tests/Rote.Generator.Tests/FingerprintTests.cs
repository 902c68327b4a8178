using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Rote.CompilerServices;

namespace Rote.Generator.Tests;

public class FingerprintTests
{
    private const string Source = """
        public partial class Test : IDisposable
        {
            /*first*/
            const int Rate = 3;
            static readonly string Unrelated = "before";
            static readonly int[] Table = [10, 20, 30, 40, 50];
            static readonly Func<int, int> Step = n => n + 11;
            static int Limit { get; } = 99;
            readonly int _offset = 17, _unused = 1;

            /*above*/
            [Memoize(Persist = true, Shared = true, KeyFrom = nameof(KeyOf))]
            public async Task<Report> Stored(int n, string text)
            {
                await Task.Yield();
                int Local(int m) => m * 5 + n;
                var pair = new { A = Helper(n), B = Rate };
                IRule rule = Rules.Default;
                int total = Table.Select(x => x * 7).Sum(x => x + n) + Local(Step(n)) + Items().Sum() + Other(n) + Limit + _offset + rule.Apply(n) + Token.Get(n).N;
                return new Report(total + pair.A + pair.B, [new Line { Text = text + "!" + Color.Red, Share = 0.0 }]);
            }

            static int KeyOf(int n) => n % 1000;
            static int Helper(int n) => Deeper<int>(n) - 1;
            static int Deeper<T>(int n) { try { return n << 2; } catch (OverflowException) { return 0; } }
            static IEnumerable<int> Items() { yield return 42; }
            [Memoize] static int Other(int n) => n ^ 13;
            static int Unreached() => 1000;
            public void Dispose() { }
            /*last*/
        }

        public partial record Report(int Total, List<Line> Lines) { /*report*/ }
        public class Line { public string Text { get; set; } = ""; public double Share; public Color Color; /*line*/ }
        public enum Color { Red, Green }
        public partial class Token { public int N; [Memoize] public Token(int n) => N = n + 23; }
        interface IRule { int Apply(int n); }
        class Doubling : IRule { public int Apply(int n) => n * 29; }
        static class Rules { public static IRule Default; static Rules() { IRule rule = new Doubling(); Default = rule; Console.Write(""); } }
        """;

    private const string Newcomer = """
        static readonly Func<int, int> Extra = m => m - 1;
        static readonly long[] More = [1, 2, 3, 4];
        async Task<object> Newcomer(int n) { await Task.Yield(); int Inner() => n; return (new { Z = 1 }, More.Select(m => m + n).Where(m => m > 0), Inner()); }
        [Memoize] int Memoized(int[] n) => 1;
        """;

    private static readonly Dictionary<OptimizationLevel, Lazy<(string Id, string Fingerprint)>> Original =
        Enum.GetValues<OptimizationLevel>().ToDictionary(level => level, level => new Lazy<(string, string)>(() => Describe(Source, level)));

    [Theory]
    [InlineData("total + pair.A", "total - pair.A")]
    [InlineData("\"!\"", "\"?\"")]
    [InlineData("Share = 0.0", "Share = -0.0")]
    [InlineData("Rate = 3", "Rate = 4")]
    [InlineData("x * 7", "x * 8")]
    [InlineData("x + n", "x - n")]
    [InlineData("m * 5", "m * 6")]
    [InlineData("(n) - 1", "(n) - 2")]
    [InlineData("n << 2", "n << 3")]
    [InlineData("OverflowException", "FormatException")]
    [InlineData("yield return 42", "yield return 43")]
    [InlineData("n ^ 13", "n ^ 14")]
    [InlineData("40, 50", "40, 51")]
    [InlineData("n + 11", "n + 12")]
    [InlineData("= 99", "= 98")]
    [InlineData("_offset = 17", "_offset = 18")]
    [InlineData("n + 23", "n + 24")]
    [InlineData("n * 29", "n * 30")]
    [InlineData("Default = rule", "Default = null!")]
    [InlineData("n % 1000", "n % 100")]
    [InlineData("/*report*/", "public int Added { get; init; }")]
    [InlineData("/*line*/", "public int Added;")]
    [InlineData("public Color Color;", "[System.Text.Json.Serialization.JsonPropertyName(\"c\")] public Color Color;")]
    [InlineData("Red, Green", "Red, Blue, Green")]
    public void An_edit_that_may_change_the_result_changes_the_fingerprint(string before, string after)
    {
        (string id, string fingerprint) = Describe(Edit(before, after), OptimizationLevel.Release);

        Assert.Equal(Original[OptimizationLevel.Release].Value.Id, id);
        Assert.NotEqual(Original[OptimizationLevel.Release].Value.Fingerprint, fingerprint);
    }

    [Theory]
    [InlineData("/*above*/", "\n\n/// <summary>A comment.</summary>\n")]
    [InlineData("/*first*/", Newcomer)]
    [InlineData("/*last*/", Newcomer)]
    [InlineData("\"before\"", "string.Concat(\"after\", 1)")]
    [InlineData("_unused = 1", "_unused = 2")]
    [InlineData("=> 1000", "=> 1001")]
    [InlineData("Dispose() { }", "Dispose() => Console.Write(1);")]
    [InlineData("total", "sum")]
    [InlineData("Persist = true,", "Persist = true, MaxSize = 5, ExpireAfter = \"1h\", Tags = [\"all\"],")]
    [InlineData("[Memoize] static int Other", "static int Other")]
    [InlineData("/*report*/", "public int Twice() => Total * 2;")]
    public void An_unrelated_edit_leaves_it_alone(string before, string after) =>
        Assert.All(Original, original => Assert.Equal(original.Value.Value, Describe(Edit(before, after), original.Key)));

    [Theory]
    [InlineData("KeyFrom = nameof(KeyOf)", "Key = \"{n}\"")]
    [InlineData(", KeyFrom = nameof(KeyOf)", "")]
    [InlineData("string text)", "object text)")]
    public void Another_key_or_signature_is_another_function(string before, string after) =>
        Assert.NotEqual(Original[OptimizationLevel.Release].Value.Id, Describe(Edit(before, after), OptimizationLevel.Release).Id);

    /// <summary>Stored entries are found by these two texts, so a new Rote must spell them as this one does.</summary>
    [Fact]
    public void The_name_and_fingerprint_of_a_member_are_a_stable_format() => Assert.Equal(
        ("App M:Test.Stored(System.Int32) [#0]", "aa99742d13040a4f37913537c7269c78"),
        Describe("public partial class Test { [Memoize(Persist = true)] static int Stored(int n) => n + 1; }", OptimizationLevel.Release));

    [Theory]
    [InlineData("[Memoize(Persist = true)] static int Stored => 1;", "Stored__Handle")]
    [InlineData("public int N; [Memoize(Persist = true)] public Test(int n) => N = n + 1;", "Get__Handle")]
    [InlineData("static int M() { return Stored(); [Memoize(Persist = true)] static int Stored() => 1; }", "Stored__1__Handle")]
    public void Every_kind_of_member_gets_a_fingerprint(string member, string handle)
    {
        string Fingerprint(string text) => Describe($"public partial class Test {{ {text} }}", OptimizationLevel.Release, handle).Fingerprint;

        Assert.NotEqual(Fingerprint(member), Fingerprint(member.Replace('1', '2')));
    }

    private static string Edit(string before, string after)
    {
        Assert.Contains(before, Source);
        return Source.Replace(before, after);
    }

    /// <summary>Reads the two texts from the code that creates the member's <see cref="MemoFunction"/>.</summary>
    private static (string Id, string Fingerprint) Describe(string source, OptimizationLevel optimization, string handle = "Stored__Handle")
    {
        CSharpCompilation compilation = Compiler.Create(source);
        using BuiltAssembly built = BuiltAssembly.Woven(compilation.WithOptions(compilation.Options.WithOptimizationLevel(optimization)));
        using var module = Mono.Cecil.ModuleDefinition.ReadModule(built.ImagePath);
        var code = module.GetType($"Test/{handle}").Methods.Single(method => method.Name == ConstructorInfo.TypeConstructorName).Body.Instructions;
        string Assigned(string property) => (string)code.Single(instruction => (instruction.Operand as Mono.Cecil.MethodReference)?.Name == "set_" + property).Previous.Operand;
        return (Assigned(nameof(MemoFunction.Id)), Assigned(nameof(MemoFunction.Fingerprint)));
    }
}
