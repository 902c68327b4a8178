namespace Rote.Analyzers.Tests;

public class LifetimeWarningTests
{
    [Theory]
    [InlineData("""[Memoize(RefreshAfter = "1m")] int F(int id, [NotInKey] Stream [|data|]) => 0;""")]
    [InlineData("""[Memoize(RefreshAfter = "1m")] Task<int> F(IAsyncDisposable [|data|], CancellationToken ct) => null;""")]
    [InlineData("""[Memoize(RefreshAfter = "1m")] int F<T>(T [|data|]) where T : IDisposable => 0;""")]
    [InlineData("object F = Memo.Of((int id, [NotInKey] Stream [|data|]) => 0, new() { RefreshAfter = TimeSpan.FromMinutes(1) });")]
    public async Task A_refreshing_function_with_a_disposable_argument_is_reported(string member) =>
        Assert.Contains("'data' may have been disposed", Assert.Single(await Editor.AssertDraws("ROTE103", $"partial class C {{ {member} }}")));

    [Theory]
    [InlineData("partial class C : Controller")]
    [InlineData("abstract class Base : ControllerBase { } partial class C : Base")]
    [InlineData("partial class C : Microsoft.AspNetCore.Mvc.RazorPages.PageModel")]
    [InlineData("partial class C : Microsoft.AspNetCore.SignalR.Hub<IDisposable>")]
    [InlineData("partial class C : ViewComponent")]
    [InlineData("[ApiController] partial class C")]
    public Task A_cache_per_instance_of_a_type_made_for_each_request_is_reported(string declaration) =>
        Editor.AssertDraws("ROTE104", $"{declaration} {{ [Memoize] int [|F|](int id) => id; }}");

    [Theory]
    [InlineData("Share the cache between requests", "true")]
    [InlineData("State that each request has its own cache", "false")]
    public Task A_fix_states_Shared(string title, string value) => Editor.AssertFixes(
        title,
        """partial class C(IFormatProvider culture) : ControllerBase { [HttpGet, Memoize(ExpireAfter = "1m")] public string F(int id) => id.ToString(culture); }""",
        $$"""partial class C(IFormatProvider culture) : ControllerBase { [HttpGet, Memoize(ExpireAfter = "1m", Shared = {{value}})] public string F(int id) => id.ToString(culture); }""");

    [Fact]
    public async Task Sharing_is_not_offered_where_it_would_give_one_user_anothers_result()
    {
        const string Source = "partial class C : ControllerBase { [Memoize] public string [|F|]() => User.Identity.Name; }";

        Assert.Contains("Shared = true with 'User' in the Key", Assert.Single(await Editor.AssertDraws("ROTE104", Source)));
        Assert.Equal(["State that each request has its own cache"], await Editor.ListFixes(Source.Replace("[|F|]", "F")));
    }
}
