using Rote.Results;

namespace Rote.Stores;

/// <summary>Serializes the results that a table holds as <typeparamref name="TStored"/> by their declared type.</summary>
internal abstract class ResultCodec<TStored>
{
    /// <summary>Throws, before any body runs, where no result of this type could be stored.</summary>
    internal abstract void RequireSupport(IMemoSerializer serializer, string function);

    /// <summary>Returns bytes that are known to give the result back, or throws.</summary>
    internal abstract byte[] Encode(IMemoSerializer serializer, TStored value);

    internal abstract TStored Decode(IMemoSerializer serializer, ReadOnlySpan<byte> payload);
}

/// <inheritdoc/>
internal sealed class ResultCodec<TStored, T> : ResultCodec<TStored>
{
    internal static ResultCodec<TStored> Instance { get; } = new ResultCodec<TStored, T>();

    internal override void RequireSupport(IMemoSerializer serializer, string function) => (serializer as JsonMemoSerializer)?.RequireContract(typeof(T), function);

    internal override byte[] Encode(IMemoSerializer serializer, TStored value)
    {
        var result = (T)(object)value!;
        byte[] payload = serializer.Serialize(result);
        return ResultRules.HaveSameContents(result, serializer.Deserialize<T>(payload), whenUnknown: false)
            ? payload
            : throw new InvalidDataException(
                $"It does not come back the same from {serializer.GetType().Name} as a {typeof(T)}. " +
                "Private state, properties with no setter, derived types, comparers and members of type object are the usual causes.");
    }

    internal override TStored Decode(IMemoSerializer serializer, ReadOnlySpan<byte> payload) => (TStored)(object)serializer.Deserialize<T>(payload)!;
}
