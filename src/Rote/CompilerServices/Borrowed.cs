using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Rote.CompilerServices;

/// <summary>
/// Carries a span or another stack-only argument to a synchronous body. For generated code.
/// It points into the caller's frame, which neither moves nor ends while the call runs.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly unsafe struct Borrowed<T>
    where T : allows ref struct
{
    private readonly void* _address;

    /// <summary>Borrows a parameter or a local.</summary>
    public Borrowed(ref T value) => _address = Unsafe.AsPointer(ref value);

    /// <summary>The argument.</summary>
    public T Value => Unsafe.AsRef<T>(_address);

    /// <inheritdoc/>
    public override string ToString() => "...";
}
