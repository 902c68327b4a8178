using System.Globalization;
using System.Text;

namespace Rote.Weaver.Fingerprints;

/// <summary>Spells the data that a type holds: fields, properties, enum values and JSON attributes, in any assembly but the framework's.</summary>
internal sealed class ResultShape(StringBuilder text)
{
    private readonly HashSet<TypeDefinition> _seen = [];
    private readonly Queue<TypeDefinition> _waiting = [];

    internal static void Append(StringBuilder text, TypeReference type)
    {
        var shape = new ResultShape(text);
        shape.AppendType(type);
        while (shape._waiting.TryDequeue(out TypeDefinition? next))
        {
            shape.AppendMembers(next);
        }
    }

    private void AppendType(TypeReference type) => Metadata.AppendType(text, type, plain =>
    {
        TypeReference outermost = plain;
        while (outermost.DeclaringType is { } outer)
        {
            outermost = outer;
        }

        if (!$"{outermost.Namespace}.".StartsWith("System.", StringComparison.Ordinal) && plain.Resolve() is { } definition && _seen.Add(definition))
        {
            _waiting.Enqueue(definition);
        }

        return outermost.IsUnspeakable() ? "" : plain.FullName;
    });

    private void AppendMembers(TypeDefinition type)
    {
        text.Append('{');
        AppendAttributes(type);
        if (type.BaseType is { } parent)
        {
            AppendType(parent);
        }

        foreach (FieldDefinition field in type.Fields.Where(field => (!field.IsStatic || type.IsEnum) && !field.FieldType.IsRuntimeType("InstanceSlot"))
            .OrderBy(field => field.Name, StringComparer.Ordinal))
        {
            AppendMember(field, field.FieldType);
            text.Append(Convert.ToString(field.Constant, CultureInfo.InvariantCulture));
        }

        foreach (PropertyDefinition property in type.Properties.Where(property => property.GetMethod is { IsPublic: true, IsStatic: false, HasParameters: false })
            .OrderBy(property => property.Name, StringComparer.Ordinal))
        {
            AppendMember(property, property.PropertyType);
        }

        text.Append('}');
    }

    private void AppendMember(IMemberDefinition member, TypeReference type)
    {
        text.Append('\n').Append(member.Name).Append(':');
        AppendType(type);
        AppendAttributes(member);
    }

    private void AppendAttributes(ICustomAttributeProvider provider)
    {
        foreach (CustomAttribute attribute in provider.CustomAttributes.Where(attribute => attribute.AttributeType.Namespace == "System.Text.Json.Serialization"))
        {
            text.Append('[').Append(attribute.AttributeType.Name);
            foreach (object? value in attribute.ConstructorArguments.Concat(attribute.Properties.Select(property => property.Argument)).Select(argument => argument.Value))
            {
                if (value is TypeReference type)
                {
                    AppendType(type);
                }
                else
                {
                    text.Append(',').Append(Convert.ToString(value, CultureInfo.InvariantCulture));
                }
            }
        }
    }
}
