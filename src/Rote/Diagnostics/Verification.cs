using System.Runtime.CompilerServices;
using Rote.Caching;
using Rote.CompilerServices;
using Rote.Keys;

namespace Rote.Diagnostics;

/// <summary>Words what verify mode found.</summary>
internal static class Verification
{
    /// <summary>Prints a call with all of its arguments, since those that the key omits are the likely culprits. Null if they have no names.</summary>
    internal static string? PrintCall(MemoFunction function, object? args)
    {
        string[] names = function.ArgumentNames;
        if ((args is IErasedCall erased ? erased.Arguments : args) is not ITuple values || values.Length < names.Length)
        {
            return null;
        }

        IEnumerable<string> printed = Enumerable.Range(0, names.Length)
            .Where(i => names[i] != "this")
            .Select(i => $"{names[i]}: {ValuePrinter.Print(values[i])}");
        return $"{function.Member}({string.Join(", ", printed)})";
    }

    internal static MemoMismatchException Mismatch(MemoFunction function, string storedBy, object? stored, string calledAs, object? fresh) => new(
        $"""
        {function.Name} gave two results for one key.
          {storedBy} stored {ValuePrinter.Print(stored)}
          {calledAs} returns {ValuePrinter.Print(fresh)}
        Add what differs to the key. If nothing does, the body reads state that changes, or a caller changed the result (set CopyResult).
        """);
}
