using Rote.Generator.Models;
using Rote.Shared;

namespace Rote.Generator.Parsing;

/// <summary>Works out the parts of a member's key from its parameters, <c>Key</c> or <c>KeyFrom</c>.</summary>
internal static class KeyParser
{
    internal static void Parse(MemoizedMember member)
    {
        string? template = member.Attribute.Named("Key").Value as string;
        string? function = member.Attribute.Named("KeyFrom").Value as string;
        if (template is not null && function is not null)
        {
            member.Report(Errors.Conflict, member.LocationOf("KeyFrom"), "Key and KeyFrom each choose the whole key. Remove one.");
            return;
        }

        // A struct's value stands in for the identity that it lacks, unless the user both shares the cache and chooses the key.
        if (member.HasInstance && member.Owner.IsValueType && !(member.Settings.Shared && (template ?? function) is not null))
        {
            member.Key.Add(new KeyPart("this", member.Owner, Formula.Input(Formula.Instance), "this") { IsWhole = true });
        }

        int earlierErrors = member.Errors.Count;
        if (template is not null)
        {
            AddTemplateParts(member, template);
        }
        else if (function is not null)
        {
            Add(member, KeyFunctions.BindKeyFrom(member, function));
        }
        else
        {
            foreach (IParameterSymbol parameter in member.Method.Parameters.Where(parameter => !IsLeftOut(parameter)))
            {
                Add(member, ToPart(member, parameter));
            }
        }

        if (member.Errors.Count == earlierErrors)
        {
            CheckParameters(member);
        }
    }

    private static bool IsLeftOut(IParameterSymbol parameter) => parameter.Type.IsToken() || parameter.RoteAttribute("NotInKeyAttribute") is not null;

    private static void Add(MemoizedMember member, KeyPart? part)
    {
        if (part is { Parameter: { } parameter, IsWhole: true } && part.Type.IsStackOnly() && part.Type.SpanItem() is null)
        {
            string fault = "may only live on the stack, so no key can keep it. Add [KeyBy] with a key function, or [NotInKey].";
            member.Report(Errors.UnsupportedParameter, member.LocationOf(parameter), parameter.Name, fault);
        }
        else if (part is not null && !member.Key.Any(earlier => earlier.Spec == part.Spec))
        {
            member.Key.Add(part);
        }
    }

    private static KeyPart? ToPart(MemoizedMember member, IParameterSymbol parameter)
    {
        var whole = new KeyPart(parameter.Name, parameter.Type, Formula.Input(Formula.InputOf(parameter.Ordinal)), $"#{parameter.Ordinal}")
        {
            Parameter = parameter,
            IsWhole = true,
        };
        return parameter.RoteAttribute("KeyByAttribute") is { } keyBy ? KeyByParser.Apply(member, whole, parameter, keyBy) : whole;
    }

    private static void AddTemplateParts(MemoizedMember member, string template)
    {
        var binder = new TemplateBinder(member, "Key");
        if (binder.Parse(template) is not { } parts)
        {
            return;
        }

        if (parts.All(part => part.Literal is not null) && FindBareName(member, template) is { } bare)
        {
            binder.Fail($"{Typed.Quote(template)} has no braces, so every call would share one entry. Write {{{bare}}} to key by that parameter.");
        }

        foreach (TemplatePart hole in parts.Where(part => part.Literal is null))
        {
            if (binder.Bind(hole) is { } value)
            {
                Add(member, ToPart(member, value, hole.Format));
            }
        }
    }

    private static KeyPart? ToPart(MemoizedMember member, TemplateValue value, string? format)
    {
        IParameterSymbol? parameter = member.Method.Parameters.FirstOrDefault(value.Root.Same);
        if (parameter is not null && value.Path.Length == 0 && format is null)
        {
            return ToPart(member, parameter);
        }

        string spec = (parameter is null ? value.Root.Name : $"#{parameter.Ordinal}") + value.Path;
        var part = new KeyPart(value.Root.Name + value.Path, value.Type, value.Value, spec)
        {
            Parameter = parameter,
            Member = parameter is null ? value.Root : null,
        };
        return format is null ? part : part with
        {
            Type = member.Compilation.GetSpecialType(SpecialType.System_String),
            Value = TagParser.Format($"{{0:{format}}}", [value.Value]),
            Spec = $"{spec}:{format}",
        };
    }

    private static string? FindBareName(MemoizedMember member, string template)
    {
        string[] words = new string([.. template.Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : ' ')]).Split(' ');
        return member.Method.Parameters.FirstOrDefault(parameter => words.Contains(parameter.Name, StringComparer.OrdinalIgnoreCase))?.Name;
    }

    private static void CheckParameters(MemoizedMember member)
    {
        foreach (IParameterSymbol parameter in member.Method.Parameters)
        {
            bool isUsed = member.Key.Any(part => part.Value.Inputs.Contains(Formula.InputOf(parameter.Ordinal)));
            bool isKeyedBy = parameter.RoteAttribute("KeyByAttribute") is not null;
            string? conflict =
                parameter.Type.IsToken() && (isUsed || isKeyedBy) ? $"'{parameter.Name}' is a CancellationToken, which is never in the key. Leave it out."
                : IsLeftOut(parameter) && (isUsed || isKeyedBy) ? $"'{parameter.Name}' has [NotInKey], and yet is made part of the key. Choose one."
                : isKeyedBy && !member.Key.Any(part => part.Name == parameter.Name && part.Parameter.Same(parameter) && !part.Spec.Contains(':'))
                    ? $"[KeyBy] on '{parameter.Name}' has no effect, because Key or KeyFrom does not key by that parameter as a whole. Remove one."
                : null;
            if (conflict is not null)
            {
                member.Report(Errors.Conflict, member.LocationOf(parameter), conflict);
            }
        }
    }
}
