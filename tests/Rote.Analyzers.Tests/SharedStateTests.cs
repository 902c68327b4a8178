namespace Rote.Analyzers.Tests;

public class SharedStateTests
{
    private const string Types = """

        class Customer { public int Level { get; set; } }
        interface ICurrentUser { string Id { get; } }
        interface IDatabase { int Load(string key); }
        """;

    [Theory]
    [InlineData("_rate", "class C { int _rate; [Shared] int F(int x) => x * [|_rate|] * _rate; }")]
    [InlineData("Region", "class C { public string Region { get; init; } [Shared] int P => [|this.Region|].Length; }")]
    [InlineData("_tenant", "class C { readonly string _tenant; C(string tenant) => _tenant = tenant; [Shared] string F() => [|_tenant|]; }")]
    [InlineData("_tenant", "class C(string tenant) { readonly string _tenant = tenant.Trim(); [Shared] string F() => [|_tenant|]; }")]
    [InlineData("tenant", "class C(IDatabase db, string tenant) { [Shared] int F() => db.Load([|tenant|]); }")]
    [InlineData("Tenant", "record C(string Tenant) { [Shared] string F() => [|Tenant|]; }")]
    [InlineData("customer", "class C(Customer customer) { [Shared] int F() => [|customer|].Level; }")]
    [InlineData("user", "class C(ICurrentUser user) { [Shared] string F() => [|user|].Id; }")]
    [InlineData("User", "class C : ControllerBase { [Shared] string F() => [|User|].Identity.Name; }")]
    [InlineData("Context", "class C : Microsoft.AspNetCore.SignalR.Hub { [Shared] string F() => [|Context|].ConnectionId; }")]
    [InlineData("_items", "class C { readonly List<int> _items = []; [Shared] int F() => [|_items|].Sum(); }")]
    [InlineData("_rate", "class C { int _rate; int Rate => G(); int G() => _rate + F(); [Shared] int F() => [|Rate|]; }")]
    [InlineData("_rate", "class C { int _rate; [Shared] int F(int[] xs) => xs.Sum(x => x * [|_rate|]); }")]
    [InlineData("_rate", "class C { int _rate; int Scale(int x) => x * _rate; [Shared] int F(int[] xs) => xs.Sum([|Scale|]); }")]
    [InlineData("_rate", "class C { int _rate; static int G(C c) => c._rate; [Shared] int F() => G([|this|]); }")]
    [InlineData("_rate", "class C { int _rate; [Shared] private partial int F(); private partial int F() => [|_rate|]; }")]
    [InlineData("_rate", "class C<T> { int _rate; U G<U>() => (U)(object)_rate; [Shared] int F() => [|G<int>()|]; }")]
    [InlineData("Id", "class C { Guid Id { get; } = Guid.NewGuid(); [Shared] Guid F() => [|Id|]; }")]
    [InlineData("settings", "class C(UserSettings settings) { [Shared] int F() => [|settings|].PageSize; } record UserSettings(int PageSize);")]
    [InlineData("_next", "class C { int _next; [Shared] int F() => [|_next|]++; }")]
    [InlineData("Region", """class C { protected virtual string Region => "eu"; [Shared] string F() => [|Region|]; }""")]
    [InlineData("_b", """class C { int _a, _b; [Memoize(Shared = true, Key = "{_a}")] int F() => _a + [|_b|]; }""")]
    [InlineData("_b", """struct C { int _a, _b; [Memoize(Shared = true, Key = "{_a}")] int F() => _a + [|_b|]; }""")]
    [InlineData("_a", """class C { int _a; [Memoize(Shared = true, Key = "{_a}")] int G() => _a; [Shared] int F() => [|G()|]; }""")]
    public async Task State_that_the_key_omits_is_reported_once_where_it_is_read(string state, string type) =>
        Assert.Contains($"reads '{state}'", Assert.Single(await Editor.AssertDraws("ROTE102", Declare(type))));

    [Theory]
    [InlineData("""class C(string tenant) { [Memoize(Shared = true, Key = "{tenant}:{x}")] string F(int x) => tenant + x; }""")]
    [InlineData("""class C { string _tenant; string Tenant => _tenant; [Memoize(Shared = true, Key = "{Tenant}")] string F() => _tenant; }""")]
    [InlineData("""class C(ICurrentUser user) { [Memoize(Shared = true, Key = "{user.Id}")] string F() => user.Id; }""")]
    [InlineData("""class C : ControllerBase { [Memoize(Shared = true, Key = "{User.Identity.Name}")] string F() => User.Identity.Name; }""")]
    [InlineData("class C { int _rate; [Memoize(Shared = true, KeyFrom = nameof(K))] int F(int x) => x * _rate; (int, int) K(int x) => (x, _rate); }")]
    [InlineData("struct C { int _rate; [Shared] int F() => _rate; }")]
    [InlineData("class C { int _rate; [Memoize] int F() => _rate; }")]
    [InlineData("class C { int _rate; [Shared] int F([NotInKey] C other) => other._rate + new C { _rate = 1 }._rate + nameof(_rate).Length; }")]
    public Task State_that_is_in_the_key_or_is_not_read_draws_nothing(string type) => Editor.AssertClean(Declare(type));

    private static string Declare(string type) => $"partial {type.Replace("[Shared]", "[Memoize(Shared = true)]")}{Types}";
}
