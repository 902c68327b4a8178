using System.Globalization;

namespace Rote.Shared;

/// <summary>The names by which the weaver finds what the generator wrote. Compiled into both.</summary>
internal static class WeavingContract
{
    internal const string RuntimeNamespace = "Rote.CompilerServices";

    internal const string StartupType = "AssemblyStartup";

    /// <summary>A module initializer that throws until the weaver has emptied it.</summary>
    internal const string GuardMethod = "ThrowUnlessWoven";

    /// <summary>Followed by the name of a body's new method, this is the string that the weaver replaces with a fingerprint.</summary>
    internal const string FingerprintPlaceholder = "Fingerprint of ";

    /// <summary>With the instance, this many arguments fit in a tuple that is not nested.</summary>
    internal const int MostPlainArguments = 6;

    internal const string StubWord = "Stub";

    /// <summary>Names the empty method that receives the body of a stub's member.</summary>
    internal static string BodyOf(string stub)
    {
        int word = stub.LastIndexOf(StubWord, StringComparison.Ordinal);
        return stub.Remove(word, StubWord.Length).Insert(word, "Body");
    }

    /// <summary>The start of the name that the compiler gives a local function. Ordinals follow it.</summary>
    internal static string LocalFunctionPrefix(string outerMethod, string name) => $"<{outerMethod}>g__{name}|";

    /// <summary>
    /// Spells the parameter names and attribute values of a local function. Two functions with one prefix,
    /// one signature and one spelling have interchangeable stubs.
    /// </summary>
    internal static string SpellSettings(IEnumerable<object?> values) =>
        string.Join(" ", values.Select(value => value is null ? "null" : Spell(Convert.ToString(value, CultureInfo.InvariantCulture)!)));

    private static string Spell(string text) => text.Replace("_", "__").Replace(" ", "_s");
}
