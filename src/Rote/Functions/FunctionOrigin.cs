using System.Reflection;

namespace Rote.Functions;

/// <summary>The method behind a delegate, as its author wrote it. The method is null where the runtime knows none.</summary>
internal readonly record struct FunctionOrigin(MethodBase? Method, object? Target)
{
    private const string Lambda = "lambda";

    /// <summary>The name that a printed call starts with.</summary>
    internal string Member => Method switch
    {
        ConstructorInfo { DeclaringType: { } type } => WithoutArity(type.Name),
        { DeclaringType: not null } => SourceName(Method),
        _ => Lambda,
    };

    /// <summary>The name in reports and errors: <c>App.Maths.Fib</c>, or <c>App.Maths.Solve.lambda</c> for a lambda in <c>Solve</c>.</summary>
    internal string Name
    {
        get
        {
            if (Method?.DeclaringType is not { } owner)
            {
                return Lambda;
            }

            List<string> names = [Member];
            if (Method.Name.StartsWith('<'))
            {
                names.Add(Method.Name.TrimStart('<').Split('>')[0].TrimStart('.'));
            }

            for (Type? type = owner; type is not null; type = type.DeclaringType)
            {
                if (!type.Name.StartsWith('<'))
                {
                    names.Add(WithoutArity(type.Name));
                }
            }

            names.Add(owner.Namespace ?? "");
            names.Reverse();
            return string.Join('.', names.Where(name => name.Length > 0));
        }
    }

    internal static FunctionOrigin Of(Delegate function)
    {
        try
        {
            // A delegate made from another delegate calls that one's Invoke.
            while (function.Target is Delegate inner && function.Method.DeclaringType == inner.GetType())
            {
                function = inner;
            }

            return new(function.Method, function.Target);
        }
        catch (NotSupportedException)
        {
            // Native AOT kept no metadata for the method.
            return default;
        }
    }

    /// <summary>Undoes the compiler's naming: <c>&lt;Main&gt;g__Add|0_0</c> is the local function <c>Add</c>.</summary>
    internal static string SourceName(MethodBase method)
    {
        string name = method.Name;
        int local = name.IndexOf(">g__", StringComparison.Ordinal);
        return local >= 0 ? name[(local + 4)..].Split('|')[0]
            : name.StartsWith('<') ? Lambda
            : name[(name.LastIndexOf('.') + 1)..];
    }

    /// <summary>
    /// Lines the method's parameters up with the last <paramref name="count"/> of the delegate. They match from the end,
    /// because a delegate may supply the first argument itself, or take the instance as one more.
    /// </summary>
    internal ParameterInfo?[] LastParameters(int count)
    {
        ParameterInfo[] declared = Method?.GetParameters() ?? [];
        var aligned = new ParameterInfo?[count];
        int shared = Math.Min(count, declared.Length);
        Array.Copy(declared, declared.Length - shared, aligned, count - shared, shared);
        return aligned;
    }

    /// <summary>Names each parameter. One with no name of its own, such as a discard, is named by its place.</summary>
    internal string[] NameEach(ParameterInfo?[] parameters)
    {
        var names = new string[parameters.Length];
        for (int i = 0; i < names.Length; i++)
        {
            string? name = parameters[i] is { } parameter ? parameter.Name : Method is { IsStatic: false } ? "this" : null;
            bool usable = !string.IsNullOrEmpty(name) && name.AsSpan().IndexOfAny(',', '<') < 0 && Array.IndexOf(names, name, 0, i) < 0;
            names[i] = usable ? name! : $"arg{i + 1}";
        }

        return names;
    }

    private static string WithoutArity(string typeName) => typeName.Split('`')[0];
}
