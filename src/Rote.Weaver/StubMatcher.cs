using System.Globalization;
using Rote.Shared;

namespace Rote.Weaver;

/// <summary>Pairs the stubs of a type with its members, and reports each memoized member that has no stub.</summary>
internal static class StubMatcher
{
    internal static List<Link> Match(TypeDefinition type, List<string> errors)
    {
        var links = new List<Link>();
        var unmatched = new List<MethodDefinition>();
        var stubs = new List<(MethodDefinition Stub, CustomAttribute Attribute)>();
        foreach (MethodDefinition method in type.Methods)
        {
            if (method.Memoize() is not null)
            {
                unmatched.Add(method);
            }
            else if (method.FindAttribute(WeavingContract.RuntimeNamespace, "MemoStubAttribute") is { } attribute)
            {
                stubs.Add((method, attribute));
            }
        }

        if (type.HasProperties)
        {
            unmatched.AddRange(type.Properties.Where(property => property.Memoize() is not null).Select(property => property.GetMethod ?? property.SetMethod));
        }

        var matched = new HashSet<MethodDefinition>();
        if (stubs.Count > 0)
        {
            ILookup<string, MethodDefinition> byName = type.Methods.ToLookup(method => WithoutOrdinals(method.Name));
            foreach ((MethodDefinition marked, CustomAttribute attribute) in stubs)
            {
                IEnumerable<MethodDefinition> named = byName[(string)attribute.ConstructorArguments[0].Value];
                if (attribute.ConstructorArguments[1].Value is not string handle)
                {
                    links.AddRange(FindKeyFunction(marked, named, errors).Select(function => new Link(function, marked, null, attribute, null)));
                    continue;
                }

                MethodDefinition? stub = marked.RVA == 0 ? null : marked;
                MethodDefinition body = stub is null ? marked : byName[WeavingContract.BodyOf(stub.Name)].Single();
                if (FindMember(body, attribute, named, matched) is { } member)
                {
                    links.Add(new Link(member, stub, body, attribute, byName["get_" + handle].Single()));
                }
            }
        }

        errors.AddRange(unmatched.Where(member => !matched.Contains(member) && !(member.IsConstructor && matched.Any(get => IsGetOf(get, member))))
            .Select(member => Error(member, "has [Memoize], and no code was generated for it. Fix any other ROTE error (they are shown when analyzers run). "
                + "Rote cannot see Razor files, nor code or types that another source generator writes.")));
        return links;
    }

    /// <summary>Finds nothing for a local function in code that the compiler dropped as unreachable.</summary>
    private static MethodDefinition? FindMember(MethodDefinition body, CustomAttribute attribute, IEnumerable<MethodDefinition> named, HashSet<MethodDefinition> matched)
    {
        string signature = body.Signature();
        IEnumerable<MethodDefinition> candidates = named.Where(method => !matched.Contains(method) && method.Signature() == signature);
        if (attribute.HasProperties)
        {
            // Overloads may each have such a function. Both they and the stubs are in the order of the source.
            candidates = candidates.Where(method => method.Memoize() is { } memoize && SpellSettings(method, memoize).Equals(attribute.Properties[0].Argument.Value))
                .OrderBy(OuterOrdinal);
        }

        MethodDefinition? member = candidates.FirstOrDefault();
        return member is not null && matched.Add(member) ? member : null;
    }

    private static MethodDefinition[] FindKeyFunction(MethodDefinition bridge, IEnumerable<MethodDefinition> named, List<string> errors)
    {
        MethodDefinition[] candidates = [.. named.Where(method => method.Signature() == bridge.Signature())];
        if (candidates is [_, var second, ..])
        {
            errors.Add(Error(second, "is a key function, and another local function has its name. Rename one."));
        }

        return candidates;
    }

    private static bool IsGetOf(MethodDefinition get, MethodDefinition constructor) => get.Name == "Get"
        && get.Parameters.Select(parameter => parameter.ParameterType.FullName).SequenceEqual(constructor.Parameters.Select(parameter => parameter.ParameterType.FullName));

    private static string WithoutOrdinals(string name) => name.IndexOf('|') is > 0 and int bar ? name[..(bar + 1)] : name;

    private static int OuterOrdinal(MethodDefinition local) =>
        int.Parse([.. local.Name.Skip(local.Name.IndexOf('|') + 1).TakeWhile(char.IsAsciiDigit)], CultureInfo.InvariantCulture);

    private static string SpellSettings(MethodDefinition local, CustomAttribute memoize) => WeavingContract.SpellSettings(
        memoize.Properties.SelectMany(property => Flatten(property.Argument).Prepend(property.Name))
            .Concat(local.Parameters.SelectMany(parameter => parameter.CustomAttributes
                .Where(attribute => attribute.AttributeType.Namespace == "Rote")
                .SelectMany(attribute => attribute.ConstructorArguments.SelectMany(Flatten).Prepend(attribute.AttributeType.Name))
                .Prepend(parameter.Name))));

    private static IEnumerable<object?> Flatten(CustomAttributeArgument argument) => argument.Value switch
    {
        CustomAttributeArgument[] items => items.SelectMany(Flatten),
        TypeReference type => [type.Name],
        var value => [value],
    };

    private static string Error(MethodDefinition member, string fault)
    {
        MethodDefinition code = Bodies.MoveNextOf(member) ?? member;
        SequencePoint? start = code.HasBody ? code.DebugInformation.SequencePoints.FirstOrDefault(point => !point.IsHidden) : null;
        string origin = start is null ? "Rote " : $"{start.Document.Url}({start.StartLine},{start.StartColumn})";
        string name = member.Name.IndexOf(">g__", StringComparison.Ordinal) is > 0 and int prefix ? WithoutOrdinals(member.Name)[(prefix + 4)..^1] : member.Name;
        return $"{origin}: error ROTE020: '{member.DeclaringType.Name}.{name}' {fault}";
    }
}
