using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Rote.Generator.Tests;

public class ErrorTests
{
    private const string Types = """
        record User(int Id, string Name);
        class Plain { public int Id; }
        interface IShape;
        ref struct Cursor;
        class Holder { public Stream? Data; }
        class Finalized { ~Finalized() { } }
        class NeedsArgument(int n) : EqualityComparer<int> { public override bool Equals(int a, int b) => a == b; public override int GetHashCode(int a) => n; }
        """;

    [Theory]
    [InlineData("ROTE002", "returns void", "[Memoize] void F() { }")]
    [InlineData("ROTE002", "returns Task,", "[Memoize] async Task F() { }")]
    [InlineData("ROTE002", "returns ValueTask,", "[Memoize] ValueTask F() => default;")]
    [InlineData("ROTE003", "'n' of 'F' is 'ref'", "[Memoize] int F(ref int n) => n;")]
    [InlineData("ROTE003", "Return a tuple", "[Memoize] int F(out int n) => n = 1;")]
    [InlineData("ROTE003", "pointer", "[Memoize] unsafe int F(int*[] p) => 1;")]
    [InlineData("ROTE003", "pointer", "[Memoize] unsafe int F(delegate*<int> p) => 1;")]
    [InlineData("ROTE003", "[NotInKey]", "[Memoize] int F(Cursor c) => 1;")]
    [InlineData("ROTE003", "stack", "[Memoize] int F<T>(T c) where T : allows ref struct => 1;")]
    [InlineData("ROTE003", "async body", "[Memoize] Task<int> F([NotInKey] Cursor c) => null!;")]
    [InlineData("ROTE003", "second CancellationToken", "[Memoize] int F(CancellationToken a, CancellationToken b) => 1;")]
    [InlineData("ROTE004", "by reference", "int n; [Memoize] ref int F() => ref n;")]
    [InlineData("ROTE004", "pointer", "[Memoize] unsafe int* F() => null;")]
    [InlineData("ROTE004", "stack", "[Memoize] Span<int> F() => default;")]
    [InlineData("ROTE004", "Task<List<T>>", "[Memoize] IAsyncEnumerable<int> F() => null!;")]
    [InlineData("ROTE004", "ToList", "[Memoize] IOrderedQueryable<int> F() => null!;")]
    [InlineData("ROTE004", "byte[]", "[Memoize] Task<MemoryStream> F() => null!;")]
    [InlineData("ROTE004", "enumerator", "[Memoize] IEnumerator<int> F() { yield break; }")]
    [InlineData("ROTE004", "failure inside 'Task<int>'", "[Memoize] Task<Task<int>> F() => null!;")]
    [InlineData("ROTE005", "'static'", "void M() { [Memoize] int F() => 1; }")]
    [InlineData("ROTE006", "Memo.Of", "Func<int> f = [Memoize] () => 1;")]
    [InlineData("ROTE006", "on the property 'P'", "int P { [Memoize] get => 1; }")]
    [InlineData("ROTE006", "event", "event Action E { [Memoize] add { } remove { } }")]
    [InlineData("ROTE006", "get-only", "[Memoize] int P { get => 1; set { } }")]
    [InlineData("ROTE006", "get-only", "[Memoize] int this[int n] { set { } }")]
    [InlineData("ROTE006", "auto-property", "[Memoize] int P { get; } = 1;")]
    [InlineData("ROTE006", "operator", "[Memoize] public static int operator +(C a, C b) => 1;")]
    [InlineData("ROTE006", "operator", "[Memoize] public static implicit operator int(C a) => 1;")]
    [InlineData("ROTE006", "static constructor", "[Memoize] static C() { }")]
    [InlineData("ROTE006", "extern", "[Memoize] static extern int F();")]
    [InlineData("ROTE006", "each implementation", "abstract partial class A { [Memoize] public abstract int F(); }")]
    [InlineData("ROTE006", "each implementation", "partial interface I { [Memoize] int F(); }")]
    [InlineData("ROTE006", "abstract", "abstract partial class A { [Memoize] protected A() { } }")]
    [InlineData("ROTE006", "required member 'N'", "public required int N; [Memoize] public C() { }")]
    [InlineData("ROTE006", "get-only", "partial record R([property: Memoize] int N);")]
    [InlineData("ROTE007", "ref struct", "ref partial struct S { [Memoize] int F() => 1; }")]
    [InlineData("ROTE007", "'in' or 'out'", "partial interface I<out T> { [Memoize] int F() => 1; }")]
    [InlineData("ROTE007", "'Old' is obsolete", """[Obsolete("no", true)] class Old; [Obsolete, Memoize] int F(Old old) => 1;""")]
    [InlineData("ROTE008", "'C.FCache'", "int FCache; [Memoize] int F() => 1;")]
    [InlineData("ROTE008", "'C.ItemCache'", "class ItemCache; [Memoize] int this[int n] => 1;")]
    [InlineData("ROTE008", "'B.FCache'", "class B { protected int FCache; } partial class D : B { [Memoize] int F() => 1; }")]
    [InlineData("ROTE008", "the type itself", "partial class FCache { [Memoize] int F() => 1; }")]
    [InlineData("ROTE008", "type parameter", "partial class G<FCache> { [Memoize] int F() => 1; }")]
    [InlineData("ROTE008", "'C.get_FCache'", "int get_FCache() => 1; [Memoize] int F() => 1;")]
    [InlineData("ROTE008", "'Get'", "static C Get(int n) => new(n); [Memoize] C(int n) { }")]
    [InlineData("ROTE008", "the handle of 'C.Get'", "[Memoize] int Get(string s) => 1; [Memoize] C(int n) { }")]
    [InlineData("ROTE009", "never closed", """[Memoize(Key = "{n")] int F(int n) => n;""")]
    [InlineData("ROTE009", "Write {n}", """[Memoize(Key = "n")] int F(int n) => n;""")]
    [InlineData("ROTE009", "empty", """[Memoize(Tags = ["a", " "])] int F(int n) => n;""")]
    [InlineData("ROTE009", "empty", """[Memoize(Tags = [null!])] int F(int n) => n;""")]
    [InlineData("ROTE009", "not a name", """[Memoize(Key = "{n + 1}")] int F(int n) => n;""")]
    [InlineData("ROTE009", "takes no format", """[Memoize(Key = "{s:page}")] int F(string s) => 1;""")]
    [InlineData("ROTE009", "not a format", """[Memoize(Tags = ["{id:q}"])] int F(Guid id) => 1;""")]
    [InlineData("ROTE009", "no text of its own", """[Memoize(Tags = ["{ids}"])] int F(int[] ids) => 1;""")]
    [InlineData("ROTE009", "needs an instance", """int id; [Memoize(Key = "{id}")] static int F() => 1;""")]
    [InlineData("ROTE009", "itself", """[Memoize(Key = "{P}")] int P => 1;""")]
    [InlineData("ROTE009", "cannot be kept", """[Memoize(Key = "{m.Span}")] int F(Memory<int> m) => 1;""")]
    [InlineData("ROTE010", "Did you mean 'user'?", """[Memoize(Key = "{usr.Id}")] int F(User user) => 1;""")]
    [InlineData("ROTE010", "Did you mean 'Name'?", """[Memoize(Tags = ["{user.Nmae}"])] int F(User user) => 1;""")]
    [InlineData("ROTE010", "There are: ab, AB.", """[Memoize(Key = "{zzzzzz}")] int F(int ab, int AB) => 1;""")]
    [InlineData("ROTE010", "'Ab' is not", """[Memoize(Key = "{Ab}")] int F(int ab, int AB) => 1;""")]
    [InlineData("ROTE011", "needs a unit", """[Memoize(ExpireAfter = "30")] int F() => 1;""")]
    [InlineData("ROTE011", "Did you mean \"minutes\"?", """[Memoize(ExpireAfter = "5 minuets", StaleOnError = "1m")] int F() => 1;""")]
    [InlineData("ROTE011", "above zero", """[Memoize(Timeout = "0s")] Task<int> F() => null!;""")]
    [InlineData("ROTE012", "Did you mean 'KeyOf'?", """int KeyOf(int n) => n; [Memoize(KeyFrom = "KeyOff")] int F(int n) => n;""")]
    [InlineData("ROTE012", "Did you mean 'count'?", "int K(int cuont) => 1; [Memoize(KeyFrom = nameof(K))] int F(int count) => 1;")]
    [InlineData("ROTE012", "Make it static", "int K(int n) => n; [Memoize(KeyFrom = nameof(K))] static int F(int n) => n;")]
    [InlineData("ROTE012", "returns nothing", "void K(int n) { } [Memoize] int F([KeyBy(nameof(K))] int n) => n;")]
    [InlineData("ROTE012", "is async", "Task<int> K(int n) => null!; [Memoize] int F([KeyBy(nameof(K))] int n) => n;")]
    [InlineData("ROTE012", "types agree", "int K(string s) => 1; [Memoize] int F([KeyBy(nameof(K))] int n) => n;")]
    [InlineData("ROTE012", "takes no parameter", "int K() => 1; [Memoize] int F([KeyBy(nameof(K))] int n) => n;")]
    [InlineData("ROTE012", "itself", "[Memoize(KeyFrom = nameof(F))] int F(int n) => n;")]
    [InlineData("ROTE012", "is generic", "int K<T>(T n) => 1; [Memoize(KeyFrom = nameof(K))] int F(int n) => n;")]
    [InlineData("ROTE012", "several overloads", "int K(int a) => 1; int K(string b) => 1; [Memoize(KeyFrom = nameof(K))] int F(int a, string b) => 1;")]
    [InlineData("ROTE013", "needs a string", "[Memoize] int F([KeyBy(StringComparison.Ordinal)] int n) => n;")]
    [InlineData("ROTE013", "no StringComparison", "[Memoize] int F([KeyBy((StringComparison)9)] string s) => 1;")]
    [InlineData("ROTE013", "IEqualityComparer<string>", "[Memoize] int F([KeyBy(typeof(NeedsArgument))] string s) => 1;")]
    [InlineData("ROTE013", "cannot be created", "[Memoize] int F([KeyBy(typeof(NeedsArgument))] int n) => n;")]
    [InlineData("ROTE013", "type arguments", "[Memoize] int F([KeyBy(typeof(EqualityComparer<>))] int n) => n;")]
    [InlineData("ROTE013", "it is null", "[Memoize] int F([KeyBy((string)null!)] int n) => n;")]
    [InlineData("ROTE014", "Memo.Unbounded", "[Memoize(MaxSize = -1)] int F() => 1;")]
    [InlineData("ROTE014", "blank", """[Memoize(Name = " ")] int F() => 1;""")]
    [InlineData("ROTE015", "Remove one", """int K() => 1; [Memoize(Key = "{n}", KeyFrom = nameof(K))] int F(int n) => n;""")]
    [InlineData("ROTE015", "[NotInKey]", """[Memoize(Key = "{n}")] int F([NotInKey] int n) => n;""")]
    [InlineData("ROTE015", "[NotInKey]", "[Memoize] int F([NotInKey, KeyBy(StringComparison.Ordinal)] string s) => 1;")]
    [InlineData("ROTE015", "no effect", """[Memoize(Key = "{s.Length}")] int F([KeyBy(StringComparison.Ordinal)] string s) => 1;""")]
    [InlineData("ROTE015", "never in the key", """[Memoize(Key = "{ct}")] int F(CancellationToken ct) => 1;""")]
    [InlineData("ROTE015", "synchronous", """[Memoize(Timeout = "1s")] int F() => 1;""")]
    [InlineData("ROTE015", "Shorten RefreshAfter", """[Memoize(ExpireAfter = "1m", RefreshAfter = "60s")] int F() => 1;""")]
    [InlineData("ROTE015", "Add ExpireAfter", """[Memoize(StaleOnError = "1m")] int F() => 1;""")]
    [InlineData("ROTE015", "span", """[Memoize(RefreshAfter = "1m")] int F(Span<int> s) => 1;""")]
    [InlineData("ROTE015", "Persist = true", """[Memoize(Version = "2")] static int F() => 1;""")]
    [InlineData("ROTE015", "one instance", "[Memoize(CopyResult = true)] C() { }")]
    [InlineData("ROTE016", "holds a 'Stream'", "[Memoize(CopyResult = true)] List<Holder> F() => [];")]
    [InlineData("ROTE016", "'Finalized'", "[Memoize(CopyResult = true)] Finalized F() => new();")]
    [InlineData("ROTE017", "Shared = true", "[Memoize(Persist = true)] int F() => 1;")]
    [InlineData("ROTE017", "identity of a 'Plain'", "[Memoize(Persist = true)] static int F((int, Plain[]) p) => 1;")]
    [InlineData("ROTE017", "identity of a 'Action'", "[Memoize(Persist = true)] static int F(Action a) => 1;")]
    [InlineData("ROTE017", "comparer", "[Memoize(Persist = true)] static int F([KeyBy(typeof(ReferenceEqualityComparer))] User u) => 1;")]
    [InlineData("ROTE017", "culture", "[Memoize(Persist = true)] static int F([KeyBy(StringComparison.CurrentCulture)] string s) => 1;")]
    [InlineData("ROTE017", "exact type", "[Memoize(Persist = true)] static Dictionary<string, object> F() => [];")]
    [InlineData("ROTE017", "[JsonDerivedType]", "[Memoize(Persist = true)] static IShape[] F() => [];")]
    [InlineData("ROTE017", "not data", "[Memoize(Persist = true)] static Func<int> F() => null!;")]
    [InlineData("ROTE017", "Rename one", "void M() { { [Memoize(Persist = true)] static int F() => 1; } { static int F() => 2; } }")]
    public async Task Misuse_draws_one_error_that_says_what_to_do(string id, string advice, string members) =>
        AssertOneError(id, advice, await Compiler.Create($"partial class C {{ {members} }}", Types).RoteErrorsAsync());

    [Theory]
    [InlineData("ROTE001", "modifier to 'C'", "class C { [Memoize] int F() => 1; }")]
    [InlineData("ROTE001", "modifier to 'Outer'", "struct Outer { partial record Inner { void M() { [Memoize] static int F() => 1; } } }")]
    [InlineData("ROTE005", "'static'", "F(); [Memoize] int F() => 1;")]
    [InlineData("ROTE007", "Make it internal", "file partial class C { [Memoize] int F() => 1; }")]
    [InlineData("ROTE007", "'Key' is file-local", "F(new()); [Memoize] static int F(Key key) => 1; file record Key;")]
    [InlineData("ROTE007", "extension block", "static partial class C { extension(int n) { [Memoize] public int Twice() => n * 2; } }")]
    public async Task A_type_that_cannot_gain_a_cache_draws_an_error(string id, string advice, string source) =>
        AssertOneError(id, advice, await Compiler.Create(source).RoteErrorsAsync());

    [Fact]
    public async Task Missing_build_targets_are_an_error() =>
        AssertOneError("ROTE018", "build assets", await Compiler.Create("partial class C { [Memoize] int F() => 1; }").RoteErrorsAsync(hasBuildTargets: false));

    [Fact]
    public async Task An_old_language_version_is_an_error() =>
        AssertOneError("ROTE019", "LangVersion", await Compiler.Create(LanguageVersion.CSharp10, "partial class C { [Memoize] int F() => 1; }").RoteErrorsAsync());

    [Fact]
    public async Task Overloads_must_agree_on_their_name()
    {
        Diagnostic[] errors = await Compiler.Create("""partial class C { [Memoize(Name = "a")] int F() => 1; [Memoize(Name = "b")] int F(int n) => n; }""").RoteErrorsAsync();

        Assert.Equal(["ROTE015", "ROTE015"], errors.Select(error => error.Id));
    }

    [Fact]
    public async Task Errors_carry_what_a_code_fix_needs()
    {
        Diagnostic[] errors = await Compiler.Create("""class A { class B { [Memoize(Tags = ["all", "u:{usr}"])] int F(int user) => 1; } }""").RoteErrorsAsync();

        Assert.Equal(["B", "A"], errors.Single(error => error.Id == "ROTE001").AdditionalLocations.Select(Compiler.Text));
        Diagnostic misspelt = errors.Single(error => error.Id == "ROTE010");
        Assert.Equal(("\"u:{usr}\"", "usr", "user"), (misspelt.Location.Text(), misspelt.Properties["Misspelt"], misspelt.Properties["Suggestion"]));
    }

    [Theory]
    [InlineData("[Memoize] Missing F(int n) => null;")]
    [InlineData("[Memoize] int F(List<Missing> n) => 1;")]
    [InlineData("[Memoize] int F(int ) => 1;")]
    [InlineData("[Memoize] int (int n) => 1;")]
    [InlineData("[Memoize] int F(int n, int n) => 1;")]
    [InlineData("[Memoize] int F(int n) => 1; [Memoize] int F(int n) => 2;")]
    [InlineData("[Memoize] int F<T, T>() => 1;")]
    [InlineData("[Memoize] int F(int a = 1, int b) => 1;")]
    [InlineData("[Memoize] int F(params int[] a, int b) => 1;")]
    [InlineData("[Memoize] int F(int a = \"text\") => 1;")]
    [InlineData("[Memoize] int F(void a) => 1;")]
    [InlineData("[Memoize(Key = Missing)] int F(int n) => 1;")]
    [InlineData("[Memoize(Tags = 1)] int F(int n) => 1;")]
    [InlineData("[Memoize(Key = [\"a\"])] int F(int n) => 1;")]
    [InlineData("[Memoize] int F([KeyBy] int n) => 1;")]
    [InlineData("[Memoize] int F([KeyBy(typeof(Missing))] int n) => 1;")]
    [InlineData("Missing K(int n) => null; [Memoize(KeyFrom = nameof(K))] int F(int n) => 1;")]
    [InlineData("[Memoize] int P { }")]
    [InlineData("[Memoize] int field;")]
    [InlineData("[Memoize] partial class D;")]
    [InlineData("static partial class S { [Memoize] int F(int n) => 1; }")]
    public async Task Code_that_is_half_typed_draws_only_errors_of_its_own(string members)
    {
        CSharpCompilation compilation = Compiler.Create($"partial class C {{ {members} }}");

        Assert.Contains(compilation.GetDiagnostics(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.DoesNotContain(await compilation.RoteErrorsAsync(), diagnostic => diagnostic.Id == "AD0001");
    }

    private static void AssertOneError(string id, string advice, Diagnostic[] errors)
    {
        Diagnostic error = Assert.Single(errors);
        Assert.Equal((id, DiagnosticSeverity.Error, "/src/File1.cs"), (error.Id, error.Severity, error.Location.SourceTree?.FilePath));
        Assert.Contains(advice, error.GetMessage(CultureInfo.InvariantCulture));
    }
}
