using System.Text;
using Rote.Shared;

namespace Rote.Weaver;

/// <summary>Small questions about metadata.</summary>
internal static class Metadata
{
    internal static CustomAttribute? FindAttribute(this ICustomAttributeProvider provider, string space, string name)
    {
        if (provider.HasCustomAttributes)
        {
            foreach (CustomAttribute attribute in provider.CustomAttributes)
            {
                if (attribute.AttributeType.Name == name && attribute.AttributeType.Namespace == space)
                {
                    return attribute;
                }
            }
        }

        return null;
    }

    internal static CustomAttribute? Memoize(this ICustomAttributeProvider provider) => provider.FindAttribute("Rote", "MemoizeAttribute");

    internal static bool IsRuntimeType(this TypeReference? type, string name) => type?.Name == name && type.Namespace == WeavingContract.RuntimeNamespace;

    internal static bool IsHandle(this TypeReference type) => type.GetElementType() is TypeDefinition definition && definition.BaseType.IsRuntimeType("GeneratedCache");

    /// <summary>Whether the compiler made up a name. Such names hold ordinals, which unrelated edits change.</summary>
    internal static bool IsUnspeakable(this MemberReference member) => member.Name.StartsWith('<') || member.Name.StartsWith("CS$<", StringComparison.Ordinal);

    /// <summary>Spells a signature without names or modifiers, so that a member and its generated twin compare equal.</summary>
    internal static string Signature(this MethodReference method)
    {
        var text = new StringBuilder().Append(method.HasThis).Append(method.GenericParameters.Count);
        foreach (ParameterDefinition parameter in method.Parameters)
        {
            AppendType(text, parameter.ParameterType, type => type.FullName).Append(',');
        }

        return AppendType(text, method.ReturnType, type => type.FullName).ToString();
    }

    /// <summary>Spells a type, with type parameters by position and each plain type as <paramref name="name"/> gives it.</summary>
    internal static StringBuilder AppendType(StringBuilder text, TypeReference type, Func<TypeReference, string> name)
    {
        switch (type)
        {
            case GenericParameter parameter:
                return text.Append(parameter.Type == GenericParameterType.Method ? "!!" : "!").Append(parameter.Position);
            case GenericInstanceType generic:
                AppendType(text, generic.ElementType, name).Append('<');
                foreach (TypeReference argument in generic.GenericArguments)
                {
                    AppendType(text, argument, name).Append(',');
                }

                return text.Append('>');
            case FunctionPointerType:
                return text.Append("method*");
            case IModifierType modified:
                return AppendType(text, modified.ElementType, name);
            case ArrayType array:
                return AppendType(text, array.ElementType, name).Append('[').Append(array.Rank).Append(']');
            case TypeSpecification other:
                return AppendType(text, other.ElementType, name).Append(other.IsByReference ? '&' : '*');
            default:
                return text.Append(name(type));
        }
    }
}
