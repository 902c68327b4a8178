using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rote.Functions;
using Rote.Keys.Reading;

namespace Rote.Binding;

/// <summary>What binding needs to know of one parameter.</summary>
internal sealed class Parameter
{
    private readonly Type _boxedType;
    private readonly string _prefix;

    /// <param name="name">The name that callers use.</param>
    /// <param name="type">The type that callers must pass.</param>
    /// <param name="declarations">The method's parameter and the delegate type's: either may have a default or an attribute.</param>
    /// <param name="origin">The function.</param>
    [RequiresUnreferencedCode(Signature.UsesReflection)]
    internal Parameter(string name, Type type, ParameterInfo[] declarations, FunctionOrigin origin)
    {
        Name = name;
        Type = type.IsByRef ? type.GetElementType()! : type;
        _boxedType = Nullable.GetUnderlyingType(Type) ?? Type;
        if ((type.IsByRef && !declarations.Any(declared => declared.IsIn && !declared.IsOut)) || Type.IsByRefLike || Type.IsPointer || Type.IsFunctionPointer)
        {
            throw Refuse("a ref, out, span or pointer parameter cannot be passed as an object. Wrap the function in a lambda that takes plain values");
        }

        IsExtraNamed = Having(typeof(ExtraNamedAttribute)) is not null;
        if (IsExtraNamed && !Type.IsAssignableFrom(typeof(Dictionary<string, object?>)))
        {
            throw Refuse("[ExtraNamed] needs the type IReadOnlyDictionary<string, object?>");
        }

        if ((Having(typeof(ParamArrayAttribute)) ?? Having(typeof(ParamCollectionAttribute))) is not null)
        {
            Gatherer = Gatherer.For(Type) ?? throw Refuse($"arguments cannot be gathered into {Literals.NameOf(Type)}. Use an array or a list");
        }

        ParameterInfo? keyed = Having(typeof(NotInKeyAttribute)) ?? Having(typeof(KeyByAttribute));
        Rule = ParameterRule.Read(keyed, Type, origin);
        MayBeLazy = ParameterRule.MayBeLazy(Rule, Type);

        ParameterInfo? optional = Array.Find(declarations, declared => declared.IsOptional || declared.HasDefaultValue);
        HasDefault = optional is not null;
        Default = optional is null ? null : ReadDefault(optional);
        _prefix = (Having(typeof(NotInKeyAttribute)) is null ? "" : "[NotInKey] ") + (IsExtraNamed ? "[ExtraNamed] " : "")
            + (Gatherer is not null ? "params " : type.IsByRef ? "in " : "");

        ParameterInfo? Having(Type attribute) => Array.Find(declarations, declared => declared.IsDefined(attribute, inherit: false));

        ArgumentException Refuse(string reason) => new($"{origin.Name}: '{name}' cannot be bound at run time: {reason}.");
    }

    internal string Name { get; }

    internal Type Type { get; }

    internal ParameterRule? Rule { get; }

    internal bool HasDefault { get; }

    internal object? Default { get; }

    internal bool IsExtraNamed { get; }

    internal bool IsToken => Type == typeof(CancellationToken);

    internal bool MayBeLazy { get; }

    /// <summary>Set for a <see langword="params"/> parameter.</summary>
    internal Gatherer? Gatherer { get; }

    internal bool TryConvert(object? value, out object? converted)
    {
        converted = value;
        return (value is not null && value.GetType() == _boxedType) || ImplicitConversions.TryConvert(value, Type, out converted);
    }

    public override string ToString() => $"{_prefix}{Literals.NameOf(Type)} {Name}{(HasDefault ? $" = {PrintDefault()}" : "")}";

    private string PrintDefault() => Default switch
    {
        null => "null",
        decimal => $"{Literals.Of(Default)}m",
        float number when float.IsFinite(number) => $"{Literals.Of(Default)}f",
        string or Enum or DateTime { Ticks: not 0 } => Literals.Of(Default),
        _ => Default.GetType().IsPrimitive ? Literals.Of(Default) : "default",
    };

    /// <summary>Metadata holds null for <c>default(T)</c>, and a plain integer for a nullable enum or a native integer.</summary>
    [RequiresUnreferencedCode(Signature.UsesReflection)]
    private object? ReadDefault(ParameterInfo parameter)
    {
        object? value = parameter.HasDefaultValue ? parameter.DefaultValue : null;
        return value is null ? (Type.IsValueType && Type == _boxedType ? RuntimeHelpers.GetUninitializedObject(Type) : null)
            : Type.IsInstanceOfType(value) ? value
            : _boxedType.IsEnum ? Enum.ToObject(_boxedType, value)
            : ImplicitConversions.ChangeNumber(value, _boxedType);
    }
}
