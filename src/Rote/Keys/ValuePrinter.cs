using Rote.Keys.Reading;

namespace Rote.Keys;

/// <summary>Prints any value as it would appear in a key. The text is short, and printing never throws.</summary>
internal static class ValuePrinter
{
    internal static string Print(object? value)
    {
        KeyBuilder builder = KeyBuilder.Rent(function: null);
        try
        {
            builder.BeginPart();
            builder.Write(value);
            return new KeyPrinter(new KeyReader(builder.Bytes, builder.HeldValues)).PrintPart();
        }
        catch (Exception error) when (error is not OutOfMemoryException && value is not null)
        {
            // It is cyclic or huge, or its own code threw.
            return Literals.NameOf(value.GetType());
        }
        finally
        {
            builder.Return();
        }
    }
}
