using Rote.Generator.Models;
using Rote.Shared;

namespace Rote.Generator.Parsing;

/// <summary>Turns a valid member into a model, leaving every symbol and location behind.</summary>
internal static class ModelBuilder
{
    internal static MemberModel Build(MemoizedMember member)
    {
        TypeSpeller speller = member.Speller;
        IMethodSymbol method = member.Method;
        EquatableArray<ParameterModel> parameters = method.Parameters.Select(parameter => ParameterModels.Of(member, parameter)).ToEquatable();
        bool hasPrivateTypes = !method.Parameters.Select(parameter => parameter.Type).Append(member.Result)
            .Concat(member.TypeParameters.SelectMany(parameter => parameter.ConstraintTypes)).All(type => type.IsVisibleWith(member.Owner));

        return new MemberModel
        {
            Owner = TypeModels.Of(member),
            SourceFile = FileName(member.Attribute.ApplicationSyntaxReference!.SyntaxTree.FilePath),
            Stem = member.Stem,
            Target = member.IsConstructor ? "Get"
                : member.IsLocalFunction ? WeavingContract.LocalFunctionPrefix(LocalFunctions.OuterMethodName(method), method.Name)
                : method.MetadataName,
            Local = member.IsLocalFunction ? LocalFunctions.Describe(member) : null,
            Factory = member.IsConstructor ? SpellFactory(member, hasPrivateTypes) : null,
            Visibility = VisibilityOf(member, hasPrivateTypes),
            HasPrivateTypes = hasPrivateTypes,
            IsStatic = !member.HasInstance,
            IsPerInstance = member.IsPerInstance,
            TypeParameters = speller.MethodTypeParameters.ToEquatable(),
            TypeParameterList = Names.Angled(member.TypeParameters.Select(parameter =>
                speller.SpellAttributes(parameter.GetAttributes(), TrimAttributes.IsForTrimmer) + SpellBare(speller, parameter))),
            Constraints = string.Concat(member.TypeParameters.Select(parameter =>
                speller.SpellConstraints(parameter) is { Length: > 0 } constraints ? $" where {SpellBare(speller, parameter)} : {constraints}" : "")),
            Parameters = parameters,
            Result = new ResultModel(
                speller.SpellStatic(member.Result),
                speller.Spell(member.Result),
                member.Wrapper,
                IsGeneric: member.Result.Mentions().Any(type => type is ITypeParameterSymbol { TypeParameterKind: TypeParameterKind.Method }),
                LazyItemOf(member.Result) is { } item ? speller.Spell(item) : null),
            Key = member.Key.Select(part => ToModel(member, part)).ToEquatable(),
            Tags = member.Tags.ToEquatable(),
            Helpers = member.Helpers.ToEquatable(),
            Function = FunctionModels.Of(member, parameters),
            BodyAttributes = TrimAttributes.ForBody(member),
            StubAttributes = TrimAttributes.ForStub(member, parameters),
            IsStoredDependent = member.Settings is { Persist: true, TrackDependencies: true },
            IsPlain = IsPlain(member),
        };
    }

    private static bool IsPlain(MemoizedMember member)
    {
        IParameterSymbol[] arguments = [.. member.Method.Parameters.Where(parameter => !parameter.Type.Is("System.Threading", "CancellationToken"))];
        return member is { IsLocalFunction: false, TypeParameters.IsEmpty: true, Owner.IsGenericType: false, Tags.Count: 0 }
            && (!member.HasInstance || (member.Owner.TypeKind == TypeKind.Class && arguments.Length > 0))
            && arguments.Length <= WeavingContract.MostPlainArguments
            && member.Method.Parameters.All(parameter => parameter.RefKind == RefKind.None)
            && arguments.SequenceEqual(member.Key.Select(part => part.Parameter), SymbolEqualityComparer.Default)
            && member.Key.All(part => part is { IsWhole: true, Comparer: null, Comparison: null } && (part.Type.IsScalar() || part.Type.IsString()))
            && LazyItemOf(member.Result) is null
            && !TrimAttributes.AreOn([member.Owner, member.Symbol, member.Method, .. arguments]);
    }

    private static ITypeSymbol? LazyItemOf(ITypeSymbol result) =>
        result is INamedTypeSymbol { TypeArguments: [var item] } && !item.IsStackOnly() && (result.IsSequenceInterface() || result.Is("System.Linq", "IOrderedEnumerable`1"))
            ? item
            : null;

    private static KeyPartModel ToModel(MemoizedMember member, KeyPart part)
    {
        TypeSpeller speller = member.Speller;

        // A key type shows in the handle's fields, so it must be as visible as they are.
        string? scalarType = part switch
        {
            { Comparison: not null } or { Comparer: not null } => null,
            _ when part.Type.IsString() => GeneratedCode.Runtime + "Text",
            _ when part.Type.IsScalar() && (part.IsWhole || part.Type.IsVisibleWith(member.Owner)) => $"{GeneratedCode.Runtime}Scalar<{speller.Spell(part.Type)}>",
            _ => null,
        };
        string writer = part switch
        {
            { Comparison: not null } => "WriteText",
            { Comparer: { } comparer } => $"WriteBy<{comparer.ComparedType}>",
            _ when part.Type.SpanItem() is { } item => $"WriteSpan<{speller.Spell(item)}>",
            _ => part.IsWhole ? "Write" : "WriteComputed",
        };
        Formula value = part is { Type.TypeKind: TypeKind.Dynamic, IsWhole: false } ? part.Value.Between("(object?)", "") : part.Value;
        return new KeyPartModel(part.Name, value, scalarType, writer, part.Comparison?.ToString(), part.Comparer);
    }

    private static Visibility VisibilityOf(MemoizedMember member, bool hasPrivateTypes)
    {
        // An explicit implementation and Get can be called from outside, whatever the member's own accessibility.
        if (!hasPrivateTypes && (member.IsConstructor || HandleNames.InterfaceMember(member.Symbol) is not null))
        {
            return Visibility.Internal;
        }

        return member.Symbol.DeclaredAccessibility switch
        {
            Accessibility.Public or Accessibility.Internal or Accessibility.ProtectedOrInternal => Visibility.Internal,
            Accessibility.Protected or Accessibility.ProtectedAndInternal => Visibility.PrivateProtected,
            _ => Visibility.Private,
        };
    }

    private static string SpellFactory(MemoizedMember member, bool hasPrivateTypes)
    {
        // A constructor is made private so that Get is the only way in.
        string access = member.Symbol.DeclaredAccessibility switch
        {
            Accessibility.Public => "public",
            Accessibility.Internal => "internal",
            Accessibility.ProtectedOrInternal => "protected internal",
            Accessibility.Protected => hasPrivateTypes ? "protected" : "protected internal",
            Accessibility.ProtectedAndInternal when hasPrivateTypes => "private protected",
            _ => hasPrivateTypes ? "private" : "internal",
        };
        return member.Speller.SpellAttributes(member.Symbol.GetAttributes(), attribute => attribute.Is("System", "ObsoleteAttribute")) + access;
    }

    private static string SpellBare(TypeSpeller speller, ITypeParameterSymbol parameter) => speller.Spell(parameter.WithNullableAnnotation(NullableAnnotation.None));

    private static string FileName(string path)
    {
        string name = path.Substring(path.LastIndexOfAny(['/', '\\']) + 1);
        return name.EndsWith(".cs", StringComparison.OrdinalIgnoreCase) ? name.Substring(0, name.Length - 3) : name;
    }
}
