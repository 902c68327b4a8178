namespace Rote.Analyzers.Tests;

public class ErrorFixTests
{
    [Fact]
    public Task Partial_is_added_to_every_type_that_lacks_it() => Editor.AssertFixes(
        "Add 'partial'",
        """
        /// <summary>Outer.</summary>
        public static class Outer
        {
            partial interface IMiddle
            {
                // Inner.
                [Serializable]
                record struct Inner(int X)
                {
                    [Memoize] static int F() => 0;
                }
            }
        }
        """,
        """
        /// <summary>Outer.</summary>
        public static partial class Outer
        {
            partial interface IMiddle
            {
                // Inner.
                [Serializable]
                partial record struct Inner(int X)
                {
                    [Memoize] static int F() => 0;
                }
            }
        }
        """);

    [Fact]
    public async Task Fixing_all_adds_partial_once_to_a_type_with_several_memoized_members()
    {
        const string Source = "class A { [Memoize] int F() => 0; [Memoize] int G() => 0; class B { [Memoize] int H() => 0; } }";

        Assert.Equal(Source.Replace("class", "partial class"), await Editor.FixAll("Add 'partial'", Source));
    }

    [Theory]
    [InlineData("int F(int n) { int less = n - One; return n == 0 ? 0 : F(less); }")]
    [InlineData("async Task<int> F(int[] xs) => await Task.Run(() => xs.Sum(x => x));")]
    public Task A_local_function_is_made_static(string function) =>
        Editor.AssertFixes("Make the local function static", InMethod(function), InMethod("static " + function));

    [Theory]
    [InlineData("int F() => outer;")]
    [InlineData("int F() => _field;")]
    [InlineData("int F() => G(); int G() => 0;")]
    public async Task A_local_function_that_could_not_be_static_is_left_alone(string function) => Assert.Empty(await Editor.ListFixes(InMethod(function)));

    [Theory]
    [InlineData("usr", "user", """Key = "usr:{usr.Uid}:{{usr}}:{day:usr}" """, """Key = "usr:{user.Uid}:{{usr}}:{day:usr}" """)]
    [InlineData("id", "Uid", """Key = "{id}:{user.id}" """, """Key = "{id}:{user.Uid}" """)]
    [InlineData("dya", "day", """Tags = ["all", @"{ dya }"]""", """Tags = ["all", "{ day }"]""")]
    [InlineData("KeyOff", "KeyOf", """KeyFrom = "KeyOff" """, """KeyFrom = "KeyOf" """)]
    public Task A_misspelt_name_is_corrected_and_nothing_else(string wrong, string right, string before, string after) =>
        Editor.AssertFixes($"Change '{wrong}' to '{right}'", WithSetting(before), WithSetting(after));

    [Theory]
    [InlineData("""Key = "{nothingLikeIt}" """)]
    [InlineData("Key = Misspelt")]
    public async Task No_spelling_is_offered_for_a_far_name_or_a_constant(string setting) => Assert.Empty(await Editor.ListFixes(WithSetting(setting)));

    private static string InMethod(string function) => $$"""
        partial class C
        {
            int _field;

            void M(int outer)
            {
                const int One = 1;
                [Memoize]
                {{function}}
            }
        }
        """;

    private static string WithSetting(string setting) => $$"""
        partial class C
        {
            const string Misspelt = "{usr}";
            [Memoize({{setting.Trim()}})] int F(int id, User user, DateTime day) => 0;
            static int KeyOf(int id) => id;
        }

        record User(int Uid);
        """;
}
