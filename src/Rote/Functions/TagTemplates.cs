using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using Rote.CompilerServices;
using Rote.Keys.Reading;
using Rote.Shared;

namespace Rote.Functions;

/// <summary>The templates of <see cref="MemoOptions.Tags"/>, checked against a function's parameters.</summary>
internal sealed class TagTemplates
{
    private readonly string _function;
    private readonly string[] _names;
    private readonly Type[] _types;
    private readonly Piece[][] _tags;

    private TagTemplates(MemoFunction function, string[] templates, Type[] types)
    {
        (_function, _names, _types) = (function.Name, function.ArgumentNames, types);
        _tags = Array.ConvertAll(templates, Parse);
    }

    /// <summary>Returns null if the function has no tags.</summary>
    internal static TagTemplates? For(MemoFunction function, Type[] argumentTypes) =>
        function.Options.Tags is { Length: > 0 } templates ? new(function, templates, argumentTypes) : null;

    internal string[] Render(ITuple arguments) => Array.ConvertAll(_tags, pieces =>
    {
        var tag = new StringBuilder();
        foreach (Piece piece in pieces)
        {
            object? value = piece.Part.Literal ?? piece.Members.Aggregate(arguments[piece.Position], Read);
            tag.Append(value is IFormattable formattable ? formattable.ToString(piece.Part.Format, CultureInfo.InvariantCulture) : value?.ToString());
        }

        return tag.ToString();
    });

    private static object? Read(object? owner, MemberInfo member) =>
        owner is null ? null
        : member is FieldInfo field ? field.GetValue(owner)
        : ((PropertyInfo)member).GetValue(owner, BindingFlags.DoNotWrapExceptions, null, null, null);

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = ParameterRule.RefusedIfTrimmed)]
    private static IEnumerable<MemberInfo> ReadableMembers(Type type)
    {
        const BindingFlags Flags = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;
        IEnumerable<MemberInfo> own =
        [
            .. type.GetProperties(Flags).Where(property => property.CanRead && property.GetIndexParameters().Length == 0),
            .. type.GetFields(Flags).Where(field => !field.IsPrivate),
        ];
        return type.IsInterface ? own.Concat(type.GetInterfaces().SelectMany(ReadableMembers)) : own;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "A ToString that cannot be seen is taken to exist.")]
    private static bool HasText(Type type) =>
        type.IsInterface ? !type.IsAssignableTo(typeof(IEnumerable))
        : type == typeof(object) || type.IsAbstract || type.IsAssignableTo(typeof(IFormattable)) || !RuntimeFeature.IsDynamicCodeSupported
            || (type.GetMethod(nameof(ToString), Type.EmptyTypes)?.DeclaringType is var author && author != typeof(object) && author != typeof(ValueType));

    /// <summary>Takes the name as it is written, or else the only one that differs from it in letter case, as the attribute does.</summary>
    private static int Find(string[] names, string name) =>
        Array.IndexOf(names, names.Where(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)).Distinct().ToArray() is [var only] ? only : name);

    private Piece[] Parse(string? template)
    {
        if (!Template.TryParse(template ?? "", out IReadOnlyList<TemplatePart> parts, out string error, allowPositions: true))
        {
            throw new ArgumentException($"{_function}: Tags: {error}");
        }

        return [.. parts.Select(part => part.Literal is null ? Resolve(part, template!) : new Piece(part, 0, []))];
    }

    private Piece Resolve(TemplatePart part, string template)
    {
        string root = part.Path[0];
        int position = int.TryParse(root, NumberStyles.None, CultureInfo.InvariantCulture, out int place) ? place : Find(_names, root);
        if (position < 0 || position >= _names.Length)
        {
            string known = _names.Length == 0 ? "It has none." : $"Use {string.Join(", ", _names.Select((name, i) => $"{{{name}}} or {{{i}}}"))}.";
            throw Refuse($"'{root}' is not a parameter of the function. {Suggest(root, _names) ?? known}");
        }

        Type type = _types[position];
        List<MemberInfo> members = [];
        foreach (string name in part.Path.Skip(1))
        {
            type = Nullable.GetUnderlyingType(type) ?? type;
            MemberInfo[] readable = [.. ReadableMembers(type)];
            string[] names = Array.ConvertAll(readable, candidate => candidate.Name);
            MemberInfo member = readable.ElementAtOrDefault(Find(names, name))
                ?? throw Refuse($"{Literals.NameOf(type)} has no property or field '{name}'. {Suggest(name, names) ?? Advice(type)}");
            members.Add(member);
            type = member is FieldInfo field ? field.FieldType : ((PropertyInfo)member).PropertyType;
        }

        return !HasText(Nullable.GetUnderlyingType(type) ?? type)
            ? throw Refuse($"{Literals.NameOf(type)} has no text of its own, so all calls would get one tag. Name a member of '{part.Path[^1]}' instead.")
            : new Piece(part, position, [.. members]);

        ArgumentException Refuse(string reason) => new($"{_function}: in the tag {Typed.Quote(template)}, {reason}");

        static string? Suggest(string word, IEnumerable<string> candidates) => Spelling.Nearest(word, candidates) is { } nearest ? $"Did you mean '{nearest}'?" : null;

        static string Advice(Type type) => type.IsAssignableTo(typeof(ITuple))
            ? "At run time a tuple's elements are Item1, Item2 and so on."
            : "If trimming removed it, call Memo.Current.Tag in the body instead.";
    }

    private readonly record struct Piece(TemplatePart Part, int Position, MemberInfo[] Members);
}
