using System.Globalization;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Rote.Generator.Models;
using Rote.Shared;

namespace Rote.Generator.Parsing;

/// <summary>Resolves the holes of one <c>Key</c> or tag template to typed, null-safe expressions.</summary>
internal sealed class TemplateBinder(MemoizedMember member, string setting, int item = -1)
{
    private Location Location => member.LocationOf(setting, item);

    internal IReadOnlyList<TemplatePart>? Parse(string template)
    {
        if (Template.TryParse(template, out IReadOnlyList<TemplatePart> parts, out string error))
        {
            return parts;
        }

        Fail(error);
        return null;
    }

    internal TemplateValue? Bind(TemplatePart hole)
    {
        bool saysThis = hole.Path is ["this", _, ..] && !member.Method.Parameters.Any(parameter => parameter.Name == "this");
        string[] path = [.. hole.Path.Skip(saysThis ? 1 : 0)];
        TemplateValue? value = BindRoot(path[0], saysThis);
        bool mayBeSkipped = false;
        for (int i = 1; i < path.Length && value is not null; i++)
        {
            value = BindStep(value, path[i], isLast: i == path.Length - 1, ref mayBeSkipped);
        }

        if (value is null)
        {
            return null;
        }

        if (FindFault(value, hole.Format) is { } fault)
        {
            return Fail($"{{{value.Root.Name}{value.Path}}} {fault}");
        }

        return mayBeSkipped && value.Type.IsValueType && value.Type.Same(value.Type.WithoutNullable())
            ? value with { Type = member.Compilation.GetSpecialType(SpecialType.System_Nullable_T).Construct(value.Type) }
            : value;
    }

    internal TemplateValue? Fail(string fault)
    {
        member.Report(Errors.BadTemplate, Location, setting, fault);
        return null;
    }

    private TemplateValue? BindRoot(string name, bool saysThis)
    {
        IEnumerable<ISymbol> captured = member.HasInstance ? PrimaryParameters(member.Owner) : [];
        ISymbol[] roots = [.. saysThis ? [] : member.Method.Parameters, .. ValuesOf(member.Owner), .. captured];
        switch (Find(roots, name))
        {
            case IParameterSymbol parameter when member.Method.Parameters.Any(parameter.Same):
                return new(Formula.Input(Formula.InputOf(parameter.Ordinal)), parameter.Type, parameter);
            case IParameterSymbol primary:
                return new(Formula.Input(Formula.Instance).Then("." + Bridges.ToPrimaryParameter(member, primary)), primary.Type, primary);
            case { } own when own.Same(member.Symbol):
                return Fail($"'{own.Name}' is the memoized property itself. Name what it is computed start.");
            case { IsStatic: true } shared:
                return new(Formula.Code($"{member.Speller.Spell(shared.ContainingType)}.{Names.Escape(shared.Name)}"), TypeWalk.TypeOf(shared), shared);
            case { } own when member.HasInstance:
                return new(Formula.Input(Formula.Instance).Then("." + Names.Escape(own.Name)), TypeWalk.TypeOf(own), own);
            case { } own:
                return Fail($"'{own.Name}' needs an instance, and there is none here. Name a parameter.");
            default:
                string fault = $"'{name}' is not a parameter, field or property.";
                member.ReportUnknown(Errors.UnknownTemplateName, Location, setting, fault, name, roots.Where(root => !root.Same(member.Symbol)).Select(root => root.Name));
                return null;
        }
    }

    private TemplateValue? BindStep(TemplateValue start, string name, bool isLast, ref bool mayBeSkipped)
    {
        ITypeSymbol type = start.Type.WithoutNullable();
        bool isNullableValue = !type.Same(start.Type);
        ISymbol[] values = [.. ValuesOf(type).Where(value => !value.IsStatic)];
        if (Find(values, name) is not { } found)
        {
            if (isNullableValue && name.Equals("Value", StringComparison.OrdinalIgnoreCase))
            {
                return start;
            }

            string fault = $"'{type.Display()}' has no field or property '{name}'.";
            member.ReportUnknown(Errors.UnknownTemplateName, Location, setting, fault, name, values.Select(value => value.Name));
            return null;
        }

        if (values.Any(other => other.Name == found.Name && IsRival(other.ContainingType, found.ContainingType)))
        {
            return Fail($"'{type.Display()}' inherits '{found.Name}' from two interfaces. Use a key function that casts to one.");
        }

        bool mayBeNull = isNullableValue || !type.IsValueType;
        Formula value = start.Value.Then((mayBeNull ? "?." : ".") + Names.Escape(found.Name));
        ITypeSymbol result = TypeWalk.TypeOf(found);
        if (isLast && (mayBeSkipped || mayBeNull) && result is { IsValueType: false, IsReferenceType: false, TypeKind: TypeKind.TypeParameter })
        {
            // "?." cannot end in a type parameter that may be either a class or a struct.
            string holder = Names.Unique("holder", taken =>
                member.Speller.MethodTypeParameters.Contains(taken) || member.Method.Parameters.Any(parameter => parameter.Name == taken));
            value = start.Value.Between("(", $" switch {{ {{ }} {holder} => (object?){holder}.{Names.Escape(found.Name)}, _ => null }})");
        }

        mayBeSkipped |= mayBeNull;
        return start with { Value = value, Type = result, Path = $"{start.Path}.{found.Name}" };
    }

    private static string? FindFault(TemplateValue value, string? format)
    {
        ITypeSymbol type = value.Type.WithoutNullable();
        bool isParameter = value is { Root: IParameterSymbol, Path: "" };
        return type switch
        {
            { TypeKind: TypeKind.Error } => "has a type that could not be found.",
            _ when type.IsPointer() || (type.IsStackOnly() && !isParameter) => $"is a '{type.Display()}', which cannot be kept. Name an ordinary value.",
            _ when format is null => null,
            _ when (type.IsValueType || type.IsSealed) && !type.IsA("System", "IFormattable") =>
                $"is a '{type.Display()}', which takes no format. Remove {Typed.Quote(":" + format)}, or put the colon outside the braces.",
            _ when !AcceptsFormat(type, format) => $"is a '{type.Display()}', for which {Typed.Quote(format)} is not a format.",
            _ => null,
        };
    }

    private static bool AcceptsFormat(ITypeSymbol type, string format)
    {
        IFormattable? sample = type switch
        {
            { TypeKind: TypeKind.Enum } => DayOfWeek.Monday,
            { SpecialType: >= SpecialType.System_SByte and <= SpecialType.System_UInt64 } when format.Length == 1 && format is not ("b" or "B") => 1,
            { SpecialType: SpecialType.System_Single or SpecialType.System_Double } when format.Length == 1 => 1.0,
            { SpecialType: SpecialType.System_DateTime } => new DateTime(2000, 1, 1),
            _ when type.Is("System", "Guid") => Guid.Empty,
            _ when type.Is("System", "TimeSpan") => TimeSpan.Zero,
            _ => null,
        };
        try
        {
            _ = sample?.ToString(format, CultureInfo.InvariantCulture);
            return true;
        }
        catch (FormatException)
        {
            return false;
        }
    }

    /// <summary>Takes the name as it is written, or else the only one that differs from it in letter case.</summary>
    private static ISymbol? Find(ISymbol[] candidates, string name)
    {
        ISymbol[] alike = [.. candidates.Where(candidate => candidate.Name.Equals(name, StringComparison.OrdinalIgnoreCase))];
        return alike.FirstOrDefault(candidate => candidate.Name == name) ?? (alike.All(other => other.Name == alike[0].Name) ? alike.FirstOrDefault() : null);
    }

    private IEnumerable<ISymbol> ValuesOf(ITypeSymbol type) => type.MemberSources().SelectMany(source => source.GetMembers()).Where(candidate =>
        candidate.CanBeReferencedByName
        && (candidate is IPropertySymbol { IsIndexer: false } property ? property.GetMethod : candidate as IFieldSymbol as ISymbol) is { } reader
        && !GeneratedCode.Declares(candidate)
        && member.Compilation.IsSymbolAccessibleWithin(reader, member.Owner, candidate.IsStatic ? null : type));

    private static IEnumerable<ISymbol> PrimaryParameters(INamedTypeSymbol type) => type.InstanceConstructors
        .Where(constructor => constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax))
        .SelectMany(constructor => constructor.Parameters)
        .Where(parameter => parameter.RefKind == RefKind.None && !parameter.Type.IsStackOnly());

    private static bool IsRival(INamedTypeSymbol one, INamedTypeSymbol other) =>
        one.TypeKind == TypeKind.Interface && other.TypeKind == TypeKind.Interface && !one.Same(other)
        && !other.AllInterfaces.Any(one.Same) && !one.AllInterfaces.Any(other.Same);
}
