namespace Rote.Hosting;

/// <summary>Stands for an exception in a log: its type, stack and causes, without messages, which often quote arguments.</summary>
/// <remarks>An exception that was never thrown is one of Rote's own reports. Those hold no arguments, and keep their message.</remarks>
internal sealed class RedactedException(Exception original, bool isCause = false)
    : Exception(Describe(original, isCause), original.InnerException is { } cause ? new RedactedException(cause, isCause: true) : null)
{
    public override string? StackTrace { get; } = original.StackTrace;

    public override string ToString() =>
        string.Join(Environment.NewLine, new[] { Message, InnerException is null ? null : $" ---> {InnerException}", StackTrace }.OfType<string>());

    private static string Describe(Exception error, bool isCause) =>
        $"{error.GetType()}: {(error.StackTrace is null && !isCause ? error.Message : "(set MemoSettings.RecordArguments to log the message)")}";
}
