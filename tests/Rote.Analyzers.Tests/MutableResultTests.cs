namespace Rote.Analyzers.Tests;

public class MutableResultTests
{
    [Theory]
    [InlineData("int[]", "int[]")]
    [InlineData("int[,]", "int[,]")]
    [InlineData("Task<List<int>>", "List<int>")]
    [InlineData("ValueTask<Dictionary<int, int>>", "Dictionary<int, int>")]
    [InlineData("IList<int>", "IList<int>")]
    [InlineData("ISet<int>", "ISet<int>")]
    [InlineData("Queue<int>", "Queue<int>")]
    [InlineData("Memory<byte>", "Memory<byte>")]
    [InlineData("ArraySegment<byte>?", "ArraySegment<byte>")]
    [InlineData("ImmutableArray<int>.Builder", "Builder")]
    [InlineData("(int Total, List<int> Items)", "List<int>")]
    [InlineData("IReadOnlyList<int[]>", "int[]")]
    [InlineData("Names", "Names")]
    public async Task A_collection_that_a_caller_can_change_is_found(string result, string collection)
    {
        string[] messages = await Editor.AssertDraws("ROTE101", $$"""partial class C { [Memoize] {{result}} [|F|]() => default; } class Names : List<string> { }""");

        Assert.StartsWith($"All callers of 'F' get the same '{collection}'", Assert.Single(messages));
    }

    [Theory]
    [InlineData("Give each caller a copy", "[Memoize] int[] F() => [];", "[Memoize(CopyResult = true)] int[] F() => [];")]
    [InlineData("Give each caller a copy", "[Obsolete, Rote.MemoizeAttribute()] int[] P => [];", "[Obsolete, Rote.MemoizeAttribute(CopyResult = true)] int[] P => [];")]
    [InlineData(
        "State that callers share the result",
        "[Memoize] int M() { [Memoize(MaxSize = 1)] static int[] F() => []; return 0; }",
        "[Memoize] int M() { [Memoize(MaxSize = 1, CopyResult = false)] static int[] F() => []; return 0; }")]
    public Task A_fix_states_CopyResult(string title, string before, string after) =>
        Editor.AssertFixes(title, $"partial class C {{ {before} }}", $"partial class C {{ {after} }}");
}
