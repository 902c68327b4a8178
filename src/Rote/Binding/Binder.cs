using Rote.Keys.Reading;
using Rote.Shared;

namespace Rote.Binding;

/// <summary>Turns any spelling of a call into one value for each parameter, in the order of declaration.</summary>
internal sealed class Binder
{
    // Marks a parameter that was given null, so that null can mean one that was given nothing yet.
    private static readonly object GivenNull = new();
    private static readonly object NoToken = CancellationToken.None;

    private readonly string _function;
    private readonly Parameter[] _parameters;
    private readonly int[] _byPosition;
    private readonly int _rest;
    private readonly int _extra;

    internal Binder(string function, Parameter[] parameters)
    {
        _function = function;
        _parameters = parameters;
        _byPosition = [.. Enumerable.Range(0, parameters.Length).Where(i => parameters[i] is { IsExtraNamed: false, Gatherer: null })];
        _rest = Array.FindIndex(parameters, parameter => parameter.Gatherer is not null);
        _extra = Array.FindIndex(parameters, parameter => parameter.IsExtraNamed);
        if (Array.FindLastIndex(parameters, parameter => parameter.IsExtraNamed) is int last && last != _extra)
        {
            throw new ArgumentException($"{function}: both '{parameters[_extra].Name}' and '{parameters[last].Name}' have [ExtraNamed]. Keep it on one.");
        }
    }

    /// <summary>Binds a call as a host holds it.</summary>
    internal object?[] Bind(IReadOnlyList<object?> positional, IReadOnlyDictionary<string, object?>? named)
    {
        ArgumentNullException.ThrowIfNull(positional);
        object?[] values = Start(positional as object?[] ?? [.. positional]);
        if (named is Dictionary<string, object?> dictionary)
        {
            // The usual case, without a boxed enumerator.
            foreach ((string name, object? value) in dictionary)
            {
                AddNamed(values, name, value);
            }
        }
        else if (named is not null)
        {
            foreach ((string name, object? value) in named)
            {
                AddNamed(values, name, value);
            }
        }

        return Finish(values);
    }

    /// <summary>Binds a call as a <see langword="dynamic"/> call site holds it: the names belong to the last arguments.</summary>
    internal object?[] BindTrailingNames(ReadOnlySpan<object?> arguments, IReadOnlyList<string> names)
    {
        int positional = arguments.Length - names.Count;
        object?[] values = Start(arguments[..positional]);
        for (int i = positional; i < arguments.Length; i++)
        {
            AddNamed(values, names[i - positional], arguments[i]);
        }

        return Finish(values);
    }

    internal int IndexOf(string name)
    {
        for (int i = 0; i < _parameters.Length; i++)
        {
            if (_parameters[i].Name == name)
            {
                return i;
            }
        }

        return -1;
    }

    internal ArgumentException UnknownName(string name)
    {
        string[] known = [.. _parameters.Select(parameter => parameter.Name)];
        string hint = Spelling.Nearest(name, known) is { } nearest ? $"Did you mean '{nearest}'?"
            : known.Length == 0 ? "It takes none."
            : $"The parameters are {string.Join(", ", known)}.";
        string shown = Typed.Quote(name)[1..^1];
        return new($"{_function}: there is no parameter '{shown}'. {hint}", shown);
    }

    private object?[] Start(ReadOnlySpan<object?> positional)
    {
        var values = new object?[_parameters.Length];
        int plain = Math.Min(positional.Length, _byPosition.Length);
        for (int i = 0; i < plain; i++)
        {
            values[_byPosition[i]] = Accept(_parameters[_byPosition[i]], positional[i]);
        }

        if (positional.Length > plain)
        {
            values[_rest >= 0 ? _rest : throw TooMany(positional)] = Gather(_parameters[_rest], positional[plain..]);
        }

        return values;
    }

    private void AddNamed(object?[] values, string name, object? value)
    {
        int index = IndexOf(name);
        if (index < 0 || index == _extra)
        {
            var extras = (Dictionary<string, object?>)(values[_extra >= 0 ? _extra : throw UnknownName(name)] ??= new Dictionary<string, object?>());
            if (!extras.TryAdd(name, value))
            {
                throw GivenTwice(name);
            }
        }
        else if (values[index] is not null)
        {
            throw GivenTwice(name);
        }
        else
        {
            values[index] = index == _rest ? Gather(_parameters[index], [value]) : Accept(_parameters[index], value);
        }
    }

    private object?[] Finish(object?[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is null)
            {
                values[i] = FillIn(_parameters[i]);
            }
            else if (values[i] == GivenNull)
            {
                values[i] = null;
            }
            else if (i == _extra)
            {
                // Calls that differ only in the order of these share a result, so the body must not see an order.
                values[i] = new Dictionary<string, object?>(((Dictionary<string, object?>)values[i]!).OrderBy(pair => pair.Key, StringComparer.Ordinal));
            }
        }

        return values;
    }

    private object? FillIn(Parameter parameter) =>
        parameter.IsExtraNamed ? new Dictionary<string, object?>()
        : parameter.Gatherer is not null ? Gather(parameter, [])
        : parameter.HasDefault ? parameter.Default
        : parameter.IsToken ? NoToken
        : throw new ArgumentException($"{_function}: '{parameter.Name}' is missing. Pass a value of type {Literals.NameOf(parameter.Type)} for it.", parameter.Name);

    private object Accept(Parameter parameter, object? value) =>
        parameter.TryConvert(value, out object? converted) ? converted ?? GivenNull : throw IllTyped(parameter, parameter.Type, value);

    private object Gather(Parameter parameter, ReadOnlySpan<object?> loose)
    {
        // As in C#, a lone argument that can be the whole collection is the whole collection.
        if (loose is [var only] && parameter.TryConvert(only, out object? whole))
        {
            return whole ?? GivenNull;
        }

        Gatherer gatherer = parameter.Gatherer!;
        Array items = gatherer.NewArray(loose.Length);
        for (int i = 0; i < loose.Length; i++)
        {
            items.SetValue(
                ImplicitConversions.TryConvert(loose[i], gatherer.ElementType, out object? item) ? item : throw IllTyped(parameter, gatherer.ElementType, loose[i]), i);
        }

        return gatherer.Finish(items);
    }

    private ArgumentException GivenTwice(string name) => new($"{_function}: '{name}' is given twice. Pass it by position or by name, not both.", name);

    private ArgumentException TooMany(ReadOnlySpan<object?> positional) => new(
        $"{_function}: too many arguments. It takes at most {_byPosition.Length} by position "
        + $"({string.Join(", ", _byPosition.Select(i => _parameters[i].Name))}), and the call has {positional.Length}.",
        nameof(positional));

    // The message gives the type and not the value, which may be private and ends up in logs.
    private ArgumentException IllTyped(Parameter parameter, Type expected, object? value) => new(
        $"{_function}: '{parameter.Name}' takes {Literals.NameOf(expected)}, and {(value is null ? "null" : Literals.NameOf(value.GetType()))} does not convert to that implicitly.",
        parameter.Name);
}
