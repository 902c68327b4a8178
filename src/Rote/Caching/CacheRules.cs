using Rote.CompilerServices;
using Rote.Shared;
using Rote.Stores;

namespace Rote.Caching;

/// <summary>A function's options under one set of settings, with overrides applied and durations in ticks. Immutable.</summary>
internal sealed class CacheRules
{
    /// <summary>Worked out when first needed.</summary>
    internal StoreNames? StoreNames;

    internal CacheRules(MemoFunction function, MemoSettings settings)
    {
        MemoOptions options = settings.Overrides.TryGetValue(function.Name, out MemoOptions? top) ? function.Options.Overlay(top) : function.Options;
        bool isUnbounded = !options.StatesMaxSize && function.Traits.HasFlag(MemoTraits.UnboundedByDefault);

        Settings = settings;
        Options = options;
        Clock = settings.Clock;
        VerifyRate = settings.VerifyRate;
        MaxSize = isUnbounded ? Memo.Unbounded : options.MaxSize;
        YieldsToRecursion = !options.StatesMaxSize;
        CopiesResult = options.CopyResult;
        TracksDependencies = options.TrackDependencies;
        Persists = options.Persist && !function.Traits.HasFlag(MemoTraits.PerInstance) && function.Id is not null;
        ExpireAfter = Instant.Duration(options.ExpireAfter);
        ExpireAfterIdle = Instant.Duration(options.ExpireAfterIdle);
        RefreshAfter = function.Traits.HasFlag(MemoTraits.BorrowsArguments) ? Instant.Never : Instant.Duration(options.RefreshAfter);
        StaleOnError = options.StaleOnError is null ? 0 : Instant.Duration(options.StaleOnError);
        Timeout = Instant.Duration(options.Timeout);
        IsTimed = ExpireAfter != Instant.Never || ExpireAfterIdle != Instant.Never || RefreshAfter != Instant.Never;
        NeedsDetails = IsTimed || CopiesResult || function.Traits.HasFlag(MemoTraits.Async);
        if (Persists && TracksDependencies)
        {
            StoreSetup.NoteStoredDependents();
        }
    }

    internal MemoSettings Settings { get; }

    internal MemoOptions Options { get; }

    internal TimeProvider Clock { get; }

    internal double VerifyRate { get; }

    internal long MaxSize { get; }

    internal bool YieldsToRecursion { get; }

    internal bool CopiesResult { get; }

    internal bool TracksDependencies { get; }

    internal bool Persists { get; }

    internal long ExpireAfter { get; }

    internal long ExpireAfterIdle { get; }

    internal long RefreshAfter { get; }

    internal long StaleOnError { get; }

    internal long Timeout { get; }

    internal bool IsTimed { get; }

    /// <summary>Whether every entry has <see cref="EntryDetails"/>, whatever its body does.</summary>
    internal bool NeedsDetails { get; }

    internal long Now => Instant.Now(Clock);

    /// <summary>Whether entries made under <paramref name="older"/> would have been made the same under these rules.</summary>
    internal bool KeepsEntriesOf(CacheRules older, bool areTimed) =>
        (Clock == older.Clock || !areTimed)
        && (ExpireAfter, ExpireAfterIdle, RefreshAfter, StaleOnError) == (older.ExpireAfter, older.ExpireAfterIdle, older.RefreshAfter, older.StaleOnError)
        && (CopiesResult, TracksDependencies, Persists, Options.Version) == (older.CopiesResult, older.TracksDependencies, older.Persists, older.Options.Version)
        && (!Persists || Settings.Store == older.Settings.Store);

    /// <summary>Says which overridden option the function cannot honour, if any.</summary>
    internal string? FindIgnoredOption(MemoFunction function)
    {
        if (Options.Persist && !Persists)
        {
            return function.Traits.HasFlag(MemoTraits.PerInstance)
                ? "Persist is ignored, because each instance has its own cache. Set Shared = true on the member"
                : "Persist is ignored, because an override can only turn it off. Set Persist = true where the function is declared";
        }

        return Options.RefreshAfter is not null && function.Traits.HasFlag(MemoTraits.BorrowsArguments)
            ? "RefreshAfter is ignored, because a span argument cannot outlive its call. Take an array instead"
            : OptionRules.FindConflict(Options.ExpireAfter, Options.ExpireAfterIdle, Options.RefreshAfter, staleOnError: null, timeout: null, isAsync: true)?.TrimEnd('.');
    }
}
