namespace Rote;

/// <summary>Verify mode ran a body again on a hit, and its result differed from the stored one.</summary>
public sealed class MemoMismatchException : Exception
{
    /// <summary>Creates the exception with a general message.</summary>
    public MemoMismatchException()
        : base("A memoized function returned a result that differs from the stored one.")
    {
    }

    /// <summary>Creates the exception with a message.</summary>
    public MemoMismatchException(string? message)
        : base(message)
    {
    }

    /// <summary>Creates the exception with a message and its cause.</summary>
    public MemoMismatchException(string? message, Exception? innerException)
        : base(message, innerException)
    {
    }
}
