using System.ComponentModel;
using Rote.Caching;

namespace Rote.CompilerServices;

/// <summary>Describes one memoized member. For generated code.</summary>
/// <param name="name">The cache's name, such as <c>App.Maths.Fib</c>.</param>
/// <param name="member">The name that a printed call starts with, such as <c>Fib</c>.</param>
/// <param name="keyNames">The names of the key's parts, separated by commas.</param>
/// <param name="argumentNames">The names of the arguments handed to the body, separated by commas.</param>
/// <param name="traits">What the engine must know of the member's shape.</param>
/// <param name="options">The member's settings, where it states any.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MemoFunction(
    string name, string member, string keyNames, string argumentNames, MemoTraits traits = MemoTraits.None, MemoOptions? options = null)
{
    private static readonly MemoOptions DefaultOptions = new();

    private int _tablesMade;

    /// <summary>Names the member in stores: its assembly, type and signature, whatever its cache is called.</summary>
    public string? Id { get; init; }

    /// <summary>A hash of the code that computes the result.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>The declaring type where it is generic, since its type arguments tell stored entries apart.</summary>
    public Type? GenericOwner { get; init; }

    internal string Name => name;

    internal string Member => member;

    internal MemoTraits Traits => traits;

    internal MemoOptions Options { get; } = options ?? DefaultOptions;

    /// <summary>The latest process-wide rules, which the caches of all instances share.</summary>
    internal CacheRules? ProcessRules { get; set; }

    /// <summary>Stands for the instances whose one result is kept without a table.</summary>
    internal CompactResults CompactResults => field ?? Interlocked.CompareExchange(ref field, CompactResults.Create(this), null) ?? field;

    internal string[] KeyNames => field ??= keyNames.Split(',', StringSplitOptions.RemoveEmptyEntries);

    internal string[] ArgumentNames => field ??= argumentNames.Split(',', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Counts a new table of this function. A race only lets a few more count as first.</summary>
    internal bool IsAmongFirstTables() => _tablesMade < 16 && ++_tablesMade > 0;
}

/// <summary>What the engine must know of a member's shape. For generated code.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum MemoTraits
{
    /// <summary>A static, synchronous member.</summary>
    None = 0,

    /// <summary>The member returns a task.</summary>
    Async = 1,

    /// <summary>Each instance has its own cache.</summary>
    PerInstance = 2,

    /// <summary>Some arguments live on the caller's stack, so the body cannot run after the call has returned.</summary>
    BorrowsArguments = 4,

    /// <summary>The cache has no bound unless one is stated.</summary>
    UnboundedByDefault = 8,
}
