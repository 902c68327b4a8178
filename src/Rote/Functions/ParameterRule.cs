using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rote.CompilerServices;
using Rote.Keys.Reading;
using Rote.Keys.Shapes;

namespace Rote.Functions;

/// <summary>
/// How a parameter with <see cref="NotInKeyAttribute"/> or <see cref="KeyByAttribute"/> enters the key. The generator
/// decides this for members; here it is read from a delegate. A null rule means the ordinary key rules.
/// </summary>
internal sealed class ParameterRule
{
    /// <summary>Why looking members up by name is safe in a trimmed program.</summary>
    internal const string RefusedIfTrimmed = "A member that was trimmed is not found, and the function is refused with a message that says so.";

    private const BindingFlags AnyMethod =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance | BindingFlags.FlattenHierarchy;

    private StringComparison? _comparison;
    private BoxingComparer? _comparer;
    private MethodInvoker? _keyFunction;
    private object? _target;

    internal static ParameterRule Ignored { get; } = new();

    internal static ParameterRule? Read(ParameterInfo? parameter, Type type, FunctionOrigin origin, bool hasKeyFunction = false)
    {
        KeyByAttribute? keyBy = parameter?.GetCustomAttribute<KeyByAttribute>(inherit: false);
        if (type == typeof(CancellationToken) || parameter?.IsDefined(typeof(NotInKeyAttribute), inherit: false) == true)
        {
            return keyBy is null ? Ignored : throw Refuse("the parameter is not in the key. Remove [KeyBy]");
        }

        if (keyBy is null)
        {
            return null;
        }

        if (hasKeyFunction)
        {
            throw Refuse("the key function chooses the whole key. Remove one of them");
        }

        if (keyBy.Comparison is { } comparison)
        {
            return type == typeof(string) && Enum.IsDefined(comparison) ? new() { _comparison = comparison }
                : throw Refuse($"StringComparison.{comparison} cannot compare values of type {Literals.NameOf(type)}. Name a comparer type or a key function");
        }

        if (keyBy.Comparer is { } comparer)
        {
            return BoxingComparer.Create(comparer, type) is { } made ? new() { _comparer = made }
                : throw Refuse($"{Literals.NameOf(comparer)} must implement IEqualityComparer<{Literals.NameOf(type)}> and have a parameterless constructor "
                    + "that is not trimmed, or a static Instance or Default");
        }

        return FindKeyFunction(keyBy.Method, type, origin) is { } method ? new() { _keyFunction = MethodInvoker.Create(method), _target = origin.Target }
            : throw Refuse($"no single method {keyBy.Method}({Literals.NameOf(type)}) was found beside the function. "
                + "Make it static, not generic and not trimmed, or give Memo.Of a key function instead");

        ArgumentException Refuse(string reason) => new($"{origin.Name}: [KeyBy] on '{parameter!.Name}' cannot apply: {reason}.");
    }

    /// <summary>Whether an argument may be a lazy sequence, which the key and the body must not each enumerate.</summary>
    internal static bool MayBeLazy(ParameterRule? rule, Type type, bool hasKeyFunction = false) =>
        type == typeof(object) ? rule is null && !hasKeyFunction : rule != Ignored && type.IsBareSequence();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Write<T>(ParameterRule? rule, ref KeyWriter key, T value)
    {
        if (rule is null)
        {
            key.Write(value);
        }
        else if (rule != Ignored)
        {
            rule.WriteKeyedBy(ref key, value);
        }
    }

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = RefusedIfTrimmed)]
    private static MethodInfo? FindKeyFunction(string? name, Type argument, FunctionOrigin origin)
    {
        // A lambda is compiled into a class nested in its author's, so look outwards as the compiler does.
        for (Type? scope = origin.Method?.DeclaringType; scope is not null; scope = scope.DeclaringType)
        {
            MethodInfo[] named = Array.FindAll(scope.GetMethods(AnyMethod), method => FunctionOrigin.SourceName(method) == name);
            if (named.Length == 0)
            {
                continue;
            }

            MethodInfo[] fitting = Array.FindAll(named, method => method.GetParameters() is [var only] && only.ParameterType.IsAssignableFrom(argument));
            MethodInfo[] exact = Array.FindAll(fitting, method => method.GetParameters()[0].ParameterType == argument);
            return (exact.Length > 0 ? exact : fitting) is [{ ContainsGenericParameters: false, ReturnType.IsByRefLike: false } found]
                && found.ReturnType != typeof(void)
                && (found.IsStatic || scope.IsInstanceOfType(origin.Target)) ? found : null;
        }

        return null;
    }

    private void WriteKeyedBy<T>(ref KeyWriter key, T value)
    {
        if (_comparison is { } comparison)
        {
            key.WriteText((string?)(object?)value, comparison);
        }
        else if (_comparer is null)
        {
            key.WriteComputed(_keyFunction!.Invoke(_target, value));
        }
        else if (_comparer.Typed is IEqualityComparer<T> typed)
        {
            key.WriteBy(value, typed);
        }
        else
        {
            key.WriteBy<object?>(value, _comparer);
        }
    }
}
