using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Rote.Stores;

namespace Rote;

/// <summary>The default serializer: System.Text.Json, with fields, NaN and <c>BigInteger</c> on.</summary>
public sealed class JsonMemoSerializer : IMemoSerializer
{
    private readonly Lazy<JsonSerializerOptions> _options;

    /// <summary>Serializes by reflection. Under Native AOT it handles only primitives, strings and arrays of them.</summary>
    public JsonMemoSerializer() => _options = new(() => Complete(Defaults()));

    /// <summary>Serializes the types of a <see cref="JsonSerializerContext"/>, as Native AOT requires.</summary>
    public JsonMemoSerializer(IJsonTypeInfoResolver resolver)
    {
        ArgumentNullException.ThrowIfNull(resolver);
        var options = Defaults();
        options.TypeInfoResolver = resolver;
        _options = new(Complete(options));
    }

    /// <summary>Serializes with a copy of these options. Set <c>IncludeFields</c> in them if results hold tuples.</summary>
    public JsonMemoSerializer(JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _options = new(Complete(new JsonSerializerOptions(options)));
    }

    /// <inheritdoc/>
    public byte[] Serialize<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Contract<T>());

    /// <inheritdoc/>
    public T Deserialize<T>(ReadOnlySpan<byte> data) => JsonSerializer.Deserialize(data, Contract<T>())!;

    internal void RequireContract(Type type, string function)
    {
        if (!JsonSerializer.IsReflectionEnabledByDefault && !_options.Value.TryGetTypeInfo(type, out _))
        {
            throw NoContract(type, $"{function}: ");
        }
    }

    private static JsonSerializerOptions Defaults() => new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private static JsonSerializerOptions Complete(JsonSerializerOptions options)
    {
        // Data written under other member names must fail to load, rather than load as a result full of defaults.
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.Converters.Add(new BigIntegerConverter());
        options.TypeInfoResolver = JsonTypeInfoResolver.Combine(options.TypeInfoResolver, FallbackResolver());
        options.MakeReadOnly();
        return options;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Trimming turns the switch off and removes that branch.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Native AOT turns the switch off and removes that branch.")]
    private static IJsonTypeInfoResolver FallbackResolver() =>
        JsonSerializer.IsReflectionEnabledByDefault ? new DefaultJsonTypeInfoResolver() : PrimitiveJsonContext.Default;

    private static NotSupportedException NoContract(Type type, string prefix) => new(
        $"{prefix}{type} cannot be stored, because JSON reflection is off (as under Native AOT, trimming and in file-based apps). " +
        "List the type with [JsonSerializable] on a JsonSerializerContext, then call " +
        "Memo.Configure(s => s.Serializer = new JsonMemoSerializer(YourContext.Default)).");

    private JsonTypeInfo<T> Contract<T>() =>
        _options.Value.TryGetTypeInfo(typeof(T), out var contract) ? (JsonTypeInfo<T>)contract : throw NoContract(typeof(T), "");
}
