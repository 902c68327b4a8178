using Rote.Shared;

namespace Rote.Configuration;

/// <summary>A property of <see cref="MemoOptions"/> that configuration may set.</summary>
/// <param name="Name">The property's name.</param>
/// <param name="Parse">Turns text into the step that sets it, or throws <see cref="FormatException"/>.</param>
internal sealed record OptionProperty(string Name, Func<string, Action<MemoOptions>> Parse)
{
    private static readonly OptionProperty[] All =
    [
        Of(nameof(MemoOptions.MaxSize), TypedValues.ParseSize, static (options, value) => options.MaxSize = value),
        Of(nameof(MemoOptions.ExpireAfter), TypedValues.ParseDuration, static (options, value) => options.ExpireAfter = value),
        Of(nameof(MemoOptions.ExpireAfterIdle), TypedValues.ParseDuration, static (options, value) => options.ExpireAfterIdle = value),
        Of(nameof(MemoOptions.RefreshAfter), TypedValues.ParseDuration, static (options, value) => options.RefreshAfter = value),
        Of(nameof(MemoOptions.StaleOnError), TypedValues.ParseGrace, static (options, value) => options.StaleOnError = value),
        Of(nameof(MemoOptions.Timeout), TypedValues.ParseDuration, static (options, value) => options.Timeout = value),
        Of(nameof(MemoOptions.CopyResult), TypedValues.ParseSwitch, static (options, value) => options.CopyResult = value),
        Of(nameof(MemoOptions.TrackDependencies), TypedValues.ParseSwitch, static (options, value) => options.TrackDependencies = value),
        Of(nameof(MemoOptions.Persist), TypedValues.ParseSwitch, static (options, value) => options.Persist = value),
        Of(nameof(MemoOptions.Version), static text => text, static (options, value) => options.Version = value),
    ];

    private static readonly string[] DeclaredOnly =
    [
        nameof(MemoizeAttribute.Name), nameof(MemoizeAttribute.Key), nameof(MemoizeAttribute.KeyFrom), nameof(MemoizeAttribute.Shared), nameof(MemoizeAttribute.Tags),
    ];

    internal static OptionProperty? Find(string typed) => Array.Find(All, property => TypedValues.IsSpelling(typed, property.Name));

    internal static string DescribeUnknown(string typed)
    {
        IEnumerable<string> names = All.Select(static property => property.Name);
        return Array.Find(DeclaredOnly, name => TypedValues.IsSpelling(typed, name)) is { } declared
            ? $"{declared} cannot be configured. Declare it on the function."
            : $"{Typed.Quote(typed)} is not a property of a cache. "
                + (Spelling.Nearest(TypedValues.Letters(typed), names) is { } nearest ? $"Did you mean \"{nearest}\"?" : $"The properties are {string.Join(", ", names)}.");
    }

    private static OptionProperty Of<T>(string name, Func<string, T> parse, Action<MemoOptions, T> set) => new(name, text =>
    {
        T value = parse(text);
        return options => set(options, value);
    });
}
