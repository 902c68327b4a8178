using System.Globalization;

namespace Rote.Binding;

/// <summary>The conversions that C# applies to an argument without a cast, other than user-defined ones.</summary>
internal static class ImplicitConversions
{
    private static readonly Type[] Reals = [typeof(float), typeof(double), typeof(decimal)];

    private static readonly Dictionary<Type, Type[]> Widenings = new()
    {
        [typeof(sbyte)] = [typeof(short), typeof(int), typeof(long), typeof(nint), .. Reals],
        [typeof(byte)] = [typeof(short), typeof(ushort), typeof(int), typeof(uint), typeof(long), typeof(ulong), typeof(nint), typeof(nuint), .. Reals],
        [typeof(short)] = [typeof(int), typeof(long), typeof(nint), .. Reals],
        [typeof(ushort)] = [typeof(int), typeof(uint), typeof(long), typeof(ulong), typeof(nint), typeof(nuint), .. Reals],
        [typeof(char)] = [typeof(ushort), typeof(int), typeof(uint), typeof(long), typeof(ulong), typeof(nint), typeof(nuint), .. Reals],
        [typeof(int)] = [typeof(long), typeof(nint), .. Reals],
        [typeof(uint)] = [typeof(long), typeof(ulong), typeof(nuint), .. Reals],
        [typeof(nint)] = [typeof(long), .. Reals],
        [typeof(nuint)] = [typeof(ulong), .. Reals],
        [typeof(long)] = Reals,
        [typeof(ulong)] = Reals,
        [typeof(float)] = [typeof(double)],
    };

    internal static bool TryConvert(object? value, Type type, out object? converted)
    {
        converted = value;
        if (value is null)
        {
            return !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;
        }

        if (type.IsInstanceOfType(value))
        {
            return true;
        }

        type = Nullable.GetUnderlyingType(type) ?? type;
        if (!Widenings.TryGetValue(value.GetType(), out Type[]? wider) || Array.IndexOf(wider, type) < 0)
        {
            return false;
        }

        converted = ChangeNumber(value, type);
        return true;
    }

    /// <summary>Gives a number, which is known to fit, another numeric type.</summary>
    internal static object ChangeNumber(object value, Type type)
    {
        // Convert knows nothing of native integers, and refuses to make a real of a character.
        value = value switch
        {
            char c => (object)(ushort)c,
            nint n => (long)n,
            nuint n => (ulong)n,
            _ => value,
        };
        return type == typeof(nint) ? (nint)Convert.ToInt64(value, CultureInfo.InvariantCulture)
            : type == typeof(nuint) ? (nuint)Convert.ToUInt64(value, CultureInfo.InvariantCulture)
            : Convert.ChangeType(value, type, CultureInfo.InvariantCulture);
    }
}
