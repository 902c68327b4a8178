using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Rote.Generator.Tests;

/// <summary>Valid programs that generated code could trip over. Each is woven and run.</summary>
public class AwkwardCodeTests
{
    private const string Counter = "static class Count { public static int Runs; public static T Ran<T>(T result) { Runs++; return result; } }";

    public static TheoryData<string> HostileNames =>
    [
        "key", "hit", "table", "args", "token", "frozen", "arg0", "instance", "Instance", "Table", "Function", "Comparer0", "ComparerFor0", "For", "Slots", "Of",
        "Run", "Name", "Add", "Item1", "Rest", "F__Handle", "F__Stub", "F__Body", "F__Slot", "holder", "__Rote", "System", "Rote", "Text", "Scalar", "ValueTuple",
        "@class", "@this", "@var", "@field", "@value", "@await", "@scoped", "@global", "@dynamic", "_", "größe",
    ];

    [Theory]
    [MemberData(nameof(HostileNames))]
    public async Task Any_name_works_in_any_place(string name)
    {
        string bare = name.TrimStart('@');
        string source = $$"""
            partial class Parameters
            {
                [Memoize] public int Plain(int {{name}}) => Count.Ran({{name}});
                [Memoize(Tags = ["{{{bare}}.Length}"])] public static int F(int[] {{name}}, [KeyBy(typeof(EqualityComparer<int>))] int other = 0) => Count.Ran({{name}}[0]);
                [Memoize(Shared = true, Key = "{{{bare}}}{Id}")] public int G(IEnumerable<int> {{name}}) => Count.Ran({{name}}.Sum());
                int Id => 1;
            }
            partial class TypeParameters
            {
                [Memoize(Key = "{box.Item1}", Tags = ["t"])] public {{name}} F<{{name}}>(Tuple<{{name}}> box, CancellationToken ct = default) => Count.Ran(box.Item1);
            }
            partial class Generic<{{name}}> { [Memoize] public {{name}} F({{name}} input) => Count.Ran(input); }
            partial class Members { int {{name}} = 1; [Memoize(Key = "{this.{{bare}}}")] public int F(int[] input) => Count.Ran(this.{{name}}); }
            partial class Methods { [Memoize] public static int {{name}}(int[] input) => Count.Ran(input[0]); }
            namespace Inner.Space
            {
                partial class Types { public record struct {{name}}(int N); [Memoize] public static int F({{name}} input, string text) => Count.Ran(input.N); }
            }
            public static class Test
            {
                public static int Run()
                {
                    (Parameters a, TypeParameters b, Generic<int> c, Members d) = (new(), new(), new(), new());
                    int sum = 0;
                    for (int round = 0; round < 2; round++)
                    {
                        sum += a.Plain(1) + Parameters.F([1]) + a.G([1]) + b.F(new Tuple<int>(1)) + c.F(1) + d.F([]) + Methods.{{name}}([1]) + Inner.Space.Types.F(new(1), "");
                    }

                    bool found = a.PlainCache.For({{name}}: 1).Exists && Parameters.FCache.For({{name}}: [1]).Exists && Parameters.GCache.For(a, {{name}}: [1]).Exists;
                    return found ? sum * 100 + Count.Runs : -1;
                }
            }
            """;

        await AssertRunsAsync(1608, Compiler.Create(source, Counter));
    }

    [Theory]
    [InlineData("[Memoize] public static int F(int[][,]? a, string?[]?[]? b, List<(int A, string? B)?>? c) => Count.Ran(1);", "F(null, null, null)")]
    [InlineData("[Memoize] public static int F((int, int, int, int, int, int, int, int, int Last) t, ValueTuple<int> one, nint n) => Count.Ran(1);", "F(default, default, 0)")]
    [InlineData("[Memoize] public static Task<dynamic> F(List<dynamic> a, dynamic b) => Task.FromResult<dynamic>(Count.Ran(1));", "(int)F([], (object)1).Result")]
    [InlineData("[Memoize] public static ValueTask<dynamic> F(int n) => new(Count.Ran<object>(1));", "(int)F(1).Result")]
    [InlineData("[Memoize(Key = \"{t.Item1}\", Tags = [\"{t.Item1}\"])] public static int F((dynamic, int) t) => Count.Ran(1);", "F((1, 1))")]
    [InlineData("[Memoize(Key = \"{d.Value.Year}{d.Month:00}{t.X}\")] public static int F(DateTime? d, (int X, int Y) t) => Count.Ran(1);", "F(null, default)")]
    [InlineData("[Memoize(Tags = [\"\\\"{s}\\n\\\\\"])] public static int F([KeyBy(StringComparison.Ordinal)] ReadOnlySpan<char> s) => Count.Ran(1);", "F(\"a\")")]
    [InlineData("[Memoize(Name = \"a\\\"b\\n{0} */\")] public static int F(CancellationToken? ct) => Count.Ran(1);", "F(null)")]
    [InlineData("[Memoize] public static int F(in ReadOnlySpan<int> s, scoped Span<string> t, in IEnumerable<int> e) => Count.Ran(s[0]);", "F([1], [], [])")]
    [InlineData("[Memoize] public static int F(params List<int> items) => Count.Ran(1);", "F(1, 2)")]
    [InlineData("[Memoize] public static T? F<T>(T? a = default) where T : struct => Count.Ran(a);", "F<int>(1)!.Value")]
    [InlineData("[Memoize] public static int F<T, U>(T? a, U b) where T : class?, IComparable<T>, U where U : notnull => Count.Ran(1);", "F<string, object>(\"\", 1)")]
    [InlineData("[Memoize] public static int F<T>([NotInKey] T a) where T : allows ref struct => Count.Ran(1);", "F<Span<int>>([])")]
    [InlineData("enum E { A } static E K(int n) => E.A; [Memoize(KeyFrom = nameof(K))] public static int F(int n) => Count.Ran(1);", "F(Count.Runs)")]
    [InlineData("const int Rate = 1; [Memoize(Key = \"{Rate}\")] public static int F(int n) => Count.Ran(1);", "F(Count.Runs)")]
    [InlineData("[Obsolete] public class Old; [Obsolete, Memoize] public static int F(Old? old) => Count.Ran(1);", "F(null)")]
    [InlineData("[System.Diagnostics.CodeAnalysis.Experimental(\"X1\")] public class New; [System.Diagnostics.CodeAnalysis.Experimental(\"X1\"), Memoize] static int F(New? n) => Count.Ran(1);\n#pragma warning disable X1\n", "F(null)")]
    [InlineData("class B<T> { public virtual U? F<U>(U? u) where U : T => u; } partial class D : B<string> { [Memoize] public override U? F<U>(U? u) where U : class => Count.Ran(u); } static D d = new();", "d.F(\"a\")!.Length")]
    [InlineData("class B<T> { public virtual U F<U>(U u) where U : T => u; } partial class D : B<int> { [Memoize] public override U F<U>(U u) => Count.Ran(u); } static D d = new();", "d.F(1)")]
    [InlineData("interface I<T> { static abstract int F(int n); } partial class D : I<(int, string)> { [Memoize] static int I<(int, string)>.F(int n) => Count.Ran(n); } static int G<T>() where T : I<(int, string)> => T.F(1);", "G<D>()")]
    [InlineData("partial class G<T> { public static int M<T>() { return F<int>(); [Memoize] static int F<T>() => Count.Ran(1); } }", "G<int>.M<int>()")]
    [InlineData("partial class D { [Memoize, System.Runtime.CompilerServices.IndexerName(\"Chars\")] public int this[params int[] at] => Count.Ran(1); } static D d = new();", "d[1, 2]")]
    [InlineData("partial struct S { public int N = Count.Ran(1); [Memoize] public S(in int n) { } }", "S.Get(1).N")]
    [InlineData("ref partial struct S { [Memoize] public static int F(int n) => Count.Ran(n); }", "S.F(1)")]
    [InlineData("[Memoize] static partial int P { get; } static partial int P => Count.Ran(1);", "P")]
    [InlineData("[Memoize] static int P => field = Count.Ran(1);", "P")]
    [InlineData("static int M() { if (false) { [Memoize] static int F() => 2; F(); } return G(); [Memoize] static int G() => Count.Ran(1); }", "M()")]
    [InlineData("static int M() { { [Memoize] static int F() => Count.Ran(1); F(); } { [Memoize] static int F() => 1; return F(); } }", "M()")]
    [InlineData("interface I<A, B> { int M(); } partial class D : I<int, string> { int I<int, string>.M() { return L(); [Memoize] static int L() => Count.Ran(1); } }", "((I<int, string>)new D()).M()")]
    [InlineData("partial class D { public int N; public D() { N = L(); [Memoize] static int L() => Count.Ran(1); } }", "new D().N")]
    [InlineData("partial class D { public Func<int> P { get; } = () => { return L(); [Memoize] static int L() => Count.Ran(1); }; }", "new D().P()")]
    [InlineData("record B(Func<int> F); partial record D() : B(() => { return L(); [Memoize] static int L() => Count.Ran(1); });", "new D().F()")]
    [InlineData("partial class D { public static int operator -(D d) { return L(); [Memoize] static int L() => Count.Ran(1); } }", "-new D()")]
    [InlineData("partial struct S { public int this[int n] => new Func<int>(() => { return L(); [Memoize] static int L() => Count.Ran(1); })(); }", "new S()[0]")]
    [InlineData("partial interface I { static int M<A>() { return Outer<byte>(); int Outer<B>() { return L(); [Memoize] static int L() => Count.Ran(1); } } }", "I.M<int>()")]
    [InlineData("static IEnumerable<int> M() { yield return L(); [Memoize] static int L() => Count.Ran(1); }", "M().First()")]
    [InlineData("partial struct S { public List<int> Items; [Memoize] public async Task<int> F() { await Task.Yield(); return Count.Ran(Items.Count); } }", "new S { Items = [5] }.F().Result")]
    [InlineData("partial class B { [Memoize] protected virtual int F(int n) => 0; } sealed partial class D : B { [Memoize] protected override int F(int n) => Count.Ran(n); public int G() => F(1); } static D d = new();", "d.G()")]
    [InlineData("[Memoize, System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.Synchronized)] static int F(nint a, Guid b, DateTimeOffset c, Half d) => Count.Ran(1);", "F(1, default, default, default)")]
    [InlineData("[Memoize] static int F(int n) { const decimal M = 1m; const DayOfWeek D = DayOfWeek.Monday; const string? S = null; const List<int>? L = null; try { dynamic d = (M, D, S, L); return Count.Ran(n); } finally { n++; } }", "F(1)")]
    public async Task An_unusual_member_is_memoized(string members, string call) =>
        await AssertRunsAsync(21, Compiler.Create($"public static partial class Test {{ {members} public static int Run() => ({call} + {call}) * 10 + Count.Runs; }}", Counter));

    [Fact]
    public void A_top_level_program_may_memoize_its_functions()
    {
        using BuiltAssembly built = BuiltAssembly.Woven(Compiler.Create(
            """
            await Task.Yield();
            return (int)(Fib(80) % 10) + Count.Runs * 10;

            [Memoize] static long Fib(int n) => Count.Ran(n < 2 ? n : Fib(n - 1) + Fib(n - 2));
            """,
            Counter));

        Assert.Equal(815, built.Load().EntryPoint!.Invoke(null, [Array.Empty<string>()]));
    }

    [Fact]
    public async Task Overloads_may_be_spread_over_files_and_types_may_differ_only_by_case() => await AssertRunsAsync(2L, Compiler.Create(
        "partial class C { [Memoize] public static int F(int n) => n; } partial class c { [Memoize] static int F() => 1; } partial class C<T> { [Memoize] static int F() => 1; }",
        "partial class C { [Memoize] public static int F(string s) => 1; [Memoize] static int G() => 1; }",
        "public class Test { public static long Run() => C.F(1) * C.F(\"\") * C.FCache.Stats.Count; }"));

    [Fact]
    public async Task A_type_behind_an_extern_alias_may_be_a_parameter()
    {
        MetadataReference library = Compiler.Create("public record Thing;").WithAssemblyName("Library").ToMetadataReference(["lib"]);
        CSharpCompilation compilation = Compiler.Create("extern alias lib; partial class C { [Memoize] int F(lib::Thing thing) => 1; object Cache => FCache; }").AddReferences(library);

        Assert.Empty(await compilation.RoteErrorsAsync());
        Assert.DoesNotContain(compilation.Generate().GetDiagnostics(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
    }

    private static async Task AssertRunsAsync(object expected, CSharpCompilation compilation)
    {
        Assert.Empty(await compilation.RoteErrorsAsync());
        Assert.Equal(expected, BuiltAssembly.Run(compilation));
    }
}
