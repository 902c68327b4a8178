using System.Globalization;

namespace Rote;

/// <summary>Settings for all caches: of the process with <see cref="Memo.Configure"/>, or of one flow with <see cref="Memo.Isolate"/>.</summary>
public sealed class MemoSettings
{
    private const string VerifyVariable = "ROTE_VERIFY";

    private static JsonMemoSerializer? s_defaultSerializer;

    private double? _verifyRate;

    internal MemoSettings()
    {
    }

    /// <summary>The clock for expiry, refresh, timeouts and time spent.</summary>
    public TimeProvider Clock { get; set => field = value ?? throw new ArgumentNullException(nameof(Clock)); } = TimeProvider.System;

    /// <summary>Where results with <c>Persist</c> go.</summary>
    public IMemoStore? Store { get; set; }

    /// <summary>Turns results into bytes for the store.</summary>
    public IMemoSerializer Serializer { get => field ?? (s_defaultSerializer ??= new JsonMemoSerializer()); set => field = value ?? throw new ArgumentNullException(nameof(Serializer)); }

    /// <summary>
    /// The share of hits, from 0 to 1, that run the body again and throw <see cref="MemoMismatchException"/> if the
    /// result differs. Unless set, it is read from the environment variable <c>ROTE_VERIFY</c>.
    /// </summary>
    public double VerifyRate
    {
        get => _verifyRate ??= ParseRate(Environment.GetEnvironmentVariable(VerifyVariable));
        set => _verifyRate = value is >= 0 and <= 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(VerifyRate), value, "VerifyRate is a share of hits. Use a value from 0 (none) to 1 (all).");
    }

    /// <summary>Hears of every call. It makes hits slower, since each call is printed.</summary>
    public Action<MemoCall>? OnCall { get; set; }

    /// <summary>Hears of faults that no caller sees, such as a failed refresh. <c>Data["Rote.Cache"]</c> names the cache, where there is one.</summary>
    public Action<Exception>? OnError { get; set; }

    /// <summary>Whether spans carry the printed call, with its argument values. Off by default.</summary>
    public bool RecordArguments { get; set; }

    /// <summary>Options by cache name, in any letter case. The properties that are set replace the declared ones.</summary>
    public IDictionary<string, MemoOptions> Overrides { get; private set; } = new Dictionary<string, MemoOptions>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Returns a changed copy that no user code holds, so that settings in force never change.</summary>
    internal MemoSettings With(Action<MemoSettings>? configure)
    {
        MemoSettings draft = Copy();
        configure?.Invoke(draft);
        foreach ((string name, MemoOptions options) in draft.Overrides)
        {
            if (options is null || options.Tags is not null || options.Name is not null)
            {
                throw new ArgumentException($"The override for {name} is null, or sets Name or Tags. Those are declared on the function; override its other options.", nameof(configure));
            }

            options.ThrowIfOutOfRange(name);
        }

        return draft.Copy();
    }

    private MemoSettings Copy()
    {
        var copy = (MemoSettings)MemberwiseClone();
        copy.Overrides = new Dictionary<string, MemoOptions>(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, MemoOptions options) in Overrides)
        {
            copy.Overrides[name.Trim()] = options with { };
        }

        return copy;
    }

    private static double ParseRate(string? text)
    {
        string word = (text ?? "").Trim().Trim('"', '\'').Trim().ToUpperInvariant();
        bool isPercent = word.EndsWith('%');
        double rate = word switch
        {
            "" or "FALSE" or "OFF" or "NO" => 0,
            "TRUE" or "ON" or "YES" or "ALL" => 1,
            _ when double.TryParse(word.TrimEnd('%').TrimEnd().Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
                isPercent ? number / 100 : number,
            _ => double.NaN,
        };
        return rate is >= 0 and <= 1
            ? rate
            : throw new InvalidOperationException($"{VerifyVariable} is '{text}'. Set it to a share of hits from 0 to 1, such as 0.01 or 1%, or to true or false.");
    }
}
