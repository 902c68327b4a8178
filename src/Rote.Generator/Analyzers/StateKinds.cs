using Microsoft.CodeAnalysis.Operations;
using Rote.Generator.Parsing;

namespace Rote.Generator.Analyzers;

/// <summary>
/// Tells the state of an instance from the services and settings that it was given. No declaration says which is which,
/// so this goes by the type, and leans towards silence: data varies between instances, and behaviour does not.
/// </summary>
internal sealed class StateKinds(Compilation compilation)
{
    private static readonly string[] RequestTypes =
    [
        "HttpContext", "HttpRequest", "IHttpContextAccessor", "ClaimsPrincipal", "IPrincipal", "HubCallerContext", "RouteData", "ModelStateDictionary",
    ];

    private static readonly string[] CallerWords = ["Current", "User", "Tenant"];
    private static readonly string[] SettingsEndings = ["Options", "Settings", "Config", "Configuration", "OptionsMonitor", "OptionsSnapshot", "Environment"];

    internal static bool HasBackingField(IPropertySymbol property) =>
        property.ContainingType.GetMembers().Any(member => member is IFieldSymbol field && field.AssociatedSymbol.Same(property));

    /// <summary>Whether <paramref name="use"/> of a field, property or primary constructor parameter can give each instance its own answer.</summary>
    internal bool Varies(ISymbol member, IOperation use)
    {
        ITypeSymbol type = (member as IParameterSymbol)?.Type ?? TypeWalk.TypeOf(member);
        return RequestTypes.Contains(type.Name) || AsksAboutTheCaller(type, use) || (!IsSettings(type) && IsData(type) && !IsSameInEveryInstance(member));
    }

    private static bool IsSettings(ITypeSymbol type) =>
        type.TypeKind != TypeKind.Enum && SettingsEndings.Any(ending => type.Name.EndsWith(ending, StringComparison.Ordinal)) && !CallerWords.Any(type.Name.Contains);

    /// <summary>A value read from a service such as <c>ICurrentUser</c> or <c>TenantContext</c>.</summary>
    private static bool AsksAboutTheCaller(ITypeSymbol type, IOperation use) =>
        CallerWords.Any(type.Name.Contains) && use.Parent is IPropertyReferenceOperation { Type: { } read } && IsValue(read);

    private static bool IsValue(ITypeSymbol type) => type.IsString() || (type.IsValueType && !type.IsToken());

    private static bool IsData(ITypeSymbol type, int depth = 0) => type switch
    {
        _ when IsValue(type) || type.IsRecord || type is ITypeParameterSymbol { ConstraintTypes.IsEmpty: true } || type.Is("System", "Uri") || type.Name == "CultureInfo" => true,
        IArrayTypeSymbol array => IsData(array.ElementType, depth),

        // A list of handlers is a service. A collection can be its own item, hence the depth.
        INamedTypeSymbol named when named.HoldsItems() || named.IsSequenceInterface() =>
            named.TypeArguments.IsEmpty || depth > 4 || IsData(named.TypeArguments.Last(), depth + 1),
        { TypeKind: TypeKind.Class } when !type.IsSystem() => PublicMembers(type).Any(member => member is IFieldSymbol or IPropertySymbol)
            && !PublicMembers(type).Any(member => member is IMethodSymbol { MethodKind: MethodKind.Ordinary, IsOverride: false, Name: not "Equals" }),
        _ => false,
    };

    private static IEnumerable<ISymbol> PublicMembers(ITypeSymbol type) => type.AndBases()
        .Where(part => part.SpecialType != SpecialType.System_Object)
        .SelectMany(part => part.GetMembers())
        .Where(member => member is { IsStatic: false, DeclaredAccessibility: Accessibility.Public });

    /// <summary>Whether a read-only member is set from nothing but constants and settings. An empty collection is there to be filled, so it is not.</summary>
    private bool IsSameInEveryInstance(ISymbol member)
    {
        member = member.OriginalDefinition;
        bool isReadOnly = member is IFieldSymbol { IsReadOnly: true } || (member is IPropertySymbol { IsReadOnly: true, IsVirtual: false } property && HasBackingField(property));
        IOperation[] values = isReadOnly ? [.. ValuesOf(member)] : [];
        return values.Length > 0 && values.All(value => !value.DescendantsAndSelf().Any(IsOwnToInstance) && !IsEmptyCollection(value));
    }

    private IEnumerable<IOperation> ValuesOf(ISymbol member) => compilation.OperationsOf(member)
        .Concat(member.ContainingType.InstanceConstructors.SelectMany(compilation.OperationsOf))
        .Select(operation => operation switch
        {
            ISymbolInitializerOperation initializer and (IFieldInitializerOperation or IPropertyInitializerOperation) => initializer.Value,
            ISimpleAssignmentOperation { Target: IMemberReferenceOperation target } assignment when target.Member.Same(member) => assignment.Value,
            _ => null,
        })
        .OfType<IOperation>();

    private static bool IsOwnToInstance(IOperation operation) => operation switch
    {
        IParameterReferenceOperation { Parameter: { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } parameter } => !IsSettings(parameter.Type),
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }, Type: { } type } => !IsSettings(type),
        ILocalReferenceOperation or IIncrementOrDecrementOperation => true,
        IInvocationOperation { TargetMethod.ContainingType.Name: "Guid" or "Random" or "Interlocked" or "Stopwatch" } call => call.TargetMethod.Name != "Parse",
        IPropertyReferenceOperation { Property.Name: "Now" or "UtcNow" } => true,
        _ => false,
    };

    private static bool IsEmptyCollection(IOperation value) => value switch
    {
        IConversionOperation conversion => IsEmptyCollection(conversion.Operand),
        ICollectionExpressionOperation literal => literal.Elements.IsEmpty,
        IObjectCreationOperation { Initializer: null, Type: { } type } => type.IsMutableCollection(),
        _ => value is IArrayCreationOperation { Initializer: null },
    };
}
