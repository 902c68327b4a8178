using Rote.CompilerServices;

namespace Rote.Results;

internal static class ResultRules
{
    internal static T Materialize<T>(T result) => result;

    internal static T Copy<T>(T result, MemoFunction function) => result;

    internal static bool HaveSameContents<T>(T a, T b) => EqualityComparer<T>.Default.Equals(a, b);
}
