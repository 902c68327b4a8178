using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rote.Binding;
using Rote.CompilerServices;
using Rote.Functions;
using Rote.Keys;
using Rote.Keys.Reading;
using Rote.Keys.Shapes;
using Binder = Rote.Binding.Binder;

namespace Rote;

/// <summary>The parameters of a function, for binding calls that arrive as positional and named values.</summary>
public sealed class Signature
{
    internal const string UsesReflection = "Binding reads parameters, their defaults and their attributes by reflection.";

    private static readonly ConditionalWeakTable<object, Signature> Inspected = [];

    private readonly FunctionOrigin _origin;
    private readonly MemoFunction _function;

    private Signature(FunctionOrigin origin, Parameter[] parameters, Type? returnType)
    {
        _origin = origin;
        Parameters = parameters;
        ReturnType = returnType;
        Name = origin.Name;
        Member = origin.Member;
        Binder = new(Name, parameters);
        _function = new(Name, Member, string.Join(',', KeyNames), "");
    }

    internal string Name { get; }

    internal string Member { get; }

    internal Parameter[] Parameters { get; }

    /// <summary>Null for a constructor.</summary>
    internal Type? ReturnType { get; }

    internal Binder Binder { get; }

    internal IEnumerable<string> KeyNames => Parameters.Where(parameter => parameter.Rule != ParameterRule.Ignored).Select(parameter => parameter.Name);

    /// <summary>Inspects a delegate. Where its parameters have no names, as in a compiled expression, they are <c>arg1</c>, <c>arg2</c> and so on.</summary>
    /// <exception cref="ArgumentException">A parameter cannot be passed as an object, or has an attribute that cannot apply.</exception>
    [RequiresUnreferencedCode(UsesReflection)]
    public static Signature Of(Delegate function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Inspected.GetValue(function, static function => Inspect((Delegate)function));
    }

    /// <summary>Inspects a method or a constructor. The instance of a method is not among its parameters.</summary>
    /// <exception cref="ArgumentException">A parameter cannot be passed as an object, or has an attribute that cannot apply.</exception>
    [RequiresUnreferencedCode(UsesReflection)]
    public static Signature Of(MethodBase method)
    {
        ArgumentNullException.ThrowIfNull(method);
        return Inspected.GetValue(method, static method => Inspect((MethodBase)method));
    }

    /// <summary>Matches arguments to parameters: fills in defaults, widens numbers, and gathers <see langword="params"/> and <see cref="ExtraNamedAttribute"/>.</summary>
    /// <exception cref="ArgumentException">An argument is given twice, missing, unknown, in excess or of the wrong type.</exception>
    public BoundCall Bind(IReadOnlyList<object?> positional, IReadOnlyDictionary<string, object?>? named = null)
    {
        object?[] values = Binder.Bind(positional, named);
        var key = new KeyWriter(_function);
        try
        {
            WriteKey(ref key, values);
            return new(this, values, key.Freeze());
        }
        finally
        {
            key.Dispose();
        }
    }

    /// <summary>Prints the signature as C#, such as <c>int Add(int x, int y = 2)</c>.</summary>
    public override string ToString()
    {
        string result = ReturnType is null ? "" : ReturnType == typeof(void) ? "void " : $"{Literals.NameOf(ReturnType)} ";
        string typeArguments = _origin.Method is { IsGenericMethod: true } method ? $"<{string.Join(", ", method.GetGenericArguments().Select(Literals.NameOf))}>" : "";
        return $"{result}{Member}{typeArguments}({string.Join<Parameter>(", ", Parameters)})";
    }

    /// <summary>Writes the key of bound values, and replaces the lazy sequences among them with what the key saw.</summary>
    internal void WriteKey(ref KeyWriter key, object?[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Parameter parameter = Parameters[i];
            if (parameter.MayBeLazy && LazySequences.IsLazy(values[i], parameter.Type))
            {
                values[i] = Collect(values[i]!, parameter);
            }

            ParameterRule.Write(parameter.Rule, ref key, values[i]);
        }
    }

    /// <summary>Whether both describe one method on one target. Two closures from one lambda are different functions.</summary>
    internal bool IsSameFunction(Signature other) =>
        this == other
        || (_origin.Method is not null && _origin.Method == other._origin.Method && _origin.Target == other._origin.Target && KeyNames.SequenceEqual(other.KeyNames));

    private object Collect(object sequence, Parameter parameter) =>
        new LazySequences(reason => KeyLimits.Refuse(_function, parameter.Name, reason)).Collect(sequence, parameter.Type);

    [RequiresUnreferencedCode(UsesReflection)]
    private static Signature Inspect(MethodBase method)
    {
        var origin = new FunctionOrigin(method, null);
        if (method.ContainsGenericParameters)
        {
            throw new ArgumentException($"{origin.Name}: the type arguments are not known. Supply them with MakeGenericMethod or MakeGenericType.", nameof(method));
        }

        ParameterInfo[] declared = method.GetParameters();
        string[] names = origin.NameEach(declared);
        return new(origin, [.. declared.Select((parameter, i) => new Parameter(names[i], parameter.ParameterType, [parameter], origin))], (method as MethodInfo)?.ReturnType);
    }

    [RequiresUnreferencedCode(UsesReflection)]
    private static Signature Inspect(Delegate function)
    {
        // The delegate's type decides what may be passed. Its method has the names, unless it was made at run time.
        var origin = FunctionOrigin.Of(function);
        MethodInfo invoke = function.GetType().GetMethod(nameof(Action.Invoke))!;
        ParameterInfo[] passed = invoke.GetParameters();
        ParameterInfo?[] declared = origin.LastParameters(passed.Length);
        bool isNamedByType = declared.Any(parameter => parameter is { Name: null or "" }) && !function.GetType().IsIn("System");
        string[] names = origin.NameEach(isNamedByType ? passed : declared);
        return new(
            origin,
            [.. passed.Select((parameter, i) => new Parameter(names[i], parameter.ParameterType, declared[i] is { } own ? [own, parameter] : [parameter], origin))],
            invoke.ReturnType);
    }
}
