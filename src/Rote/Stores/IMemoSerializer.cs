namespace Rote;

/// <summary>Turns results into bytes for a store, and back. Called from many threads.</summary>
/// <remarks>Rote reads each result back before storing it, and stores only one that comes back the same.</remarks>
public interface IMemoSerializer
{
    /// <summary>Returns the bytes of a result.</summary>
    byte[] Serialize<T>(T value);

    /// <summary>Rebuilds a result, or throws. The data must never choose which type is loaded.</summary>
    T Deserialize<T>(ReadOnlySpan<byte> data);
}
