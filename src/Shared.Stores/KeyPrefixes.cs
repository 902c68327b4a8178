using System.Runtime.CompilerServices;

namespace Rote.Stores;

/// <summary>The prefix that keeps applications apart on a shared server.</summary>
internal static class KeyPrefixes
{
    public const string Default = "rote";

    /// <summary>Returns the start of every key: the prefix and the format's version.</summary>
    /// <remarks>Braces are escaped because they would choose a Redis cluster slot.</remarks>
    public static string Versioned(string prefix, [CallerArgumentExpression(nameof(prefix))] string? parameter = null) =>
        string.IsNullOrWhiteSpace(prefix)
            ? throw new ArgumentException("The key prefix is blank. Use a name for the application, such as \"shop\".", parameter)
            : prefix.Replace("%", "%25").Replace("{", "%7B").Replace("}", "%7D") + ":1:";
}
