namespace Rote.Tests.Fuzz;

public static class Explanations
{
    /// <summary>Checks that a parser's error is one short line that quotes the text and then gives a reason.</summary>
    public static void AssertClear(string error, string kind)
    {
        Assert.StartsWith("\"", error, StringComparison.Ordinal);
        Assert.Contains($"\" is not a valid {kind}. ", error, StringComparison.Ordinal);
        Assert.True(error[^1] is '.' or '?' && error.Length < 800 && !error.Any(char.IsControl), error);
    }
}
