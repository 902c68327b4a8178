namespace Rote.Standalone;

/// <summary>A key that no [Memoize] member mentions, so only Memo.Of keeps its fields from being trimmed.</summary>
internal sealed record Visitor(string Name);
