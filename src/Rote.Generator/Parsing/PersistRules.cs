namespace Rote.Generator.Parsing;

/// <summary>Refuses <c>Persist</c> where the declaration shows that another process could not use the entry.</summary>
internal static class PersistRules
{
    internal static void Check(MemoizedMember member)
    {
        if (member.Settings.Persist && FindFault(member) is { } fault)
        {
            member.Report(Errors.CannotPersist, member.LocationOf("Persist"), fault);
        }
    }

    private static string? FindFault(MemoizedMember member)
    {
        if (member.IsPerInstance)
        {
            return "each instance has its own cache, and an instance does not outlive its process. Add Shared = true, or make it static.";
        }

        if (member.IsLocalFunction && LocalFunctions.Namesakes(member.Method).Skip(1).Any())
        {
            return "another local function in the same member has its name, and stored entries go by name. Rename one.";
        }

        return member.Key.Select(FindKeyFault).FirstOrDefault(fault => fault is not null) ?? FindResultFault(member.Result);
    }

    private static string? FindKeyFault(KeyPart part)
    {
        const string Fix = "Key by its data, with Key, KeyFrom or [KeyBy] and a key function.";
        if (part.Comparer is not null)
        {
            return $"only this process can run the comparer of '{part.Name}'. {Fix}";
        }

        if (part.Comparison < StringComparison.Ordinal)
        {
            return $"'{part.Name}' is compared by a culture's rules, which differ between machines. Use Ordinal or OrdinalIgnoreCase.";
        }

        return TypeWalk.From(part.Type, TypeWalk.KeyedTypes).FirstOrDefault(IsKeyedByIdentity) is { } type
            ? $"'{part.Name}' is keyed by the identity of a '{type.Display()}', which means nothing in another process. {Fix}"
            : null;
    }

    private static bool IsKeyedByIdentity(ITypeSymbol type) => type.TypeKind == TypeKind.Delegate
        || (type is { TypeKind: TypeKind.Class, IsRecord: false, IsAbstract: false, SpecialType: SpecialType.None }
            && !type.HasOwnEquality() && !TypeWalk.IsCollection(type));

    private static string? FindResultFault(ITypeSymbol result) => TypeWalk.From(result, SerializedTypes).Select(type => type switch
    {
        _ when HasOwnFormat(type) => null,
        _ when type.TypeKind == TypeKind.Delegate || type.IsPointer() || type.IsAwaitable() || type.IsA("System.IO", "Stream") || type.IsA("System.Reflection", "MemberInfo") =>
            $"its result has a '{type.Display()}', which is not data. Return plain data.",
        { TypeKind: TypeKind.Dynamic } or { SpecialType: SpecialType.System_Object } =>
            "its result has an 'object', and stored data never chooses which type is loaded. Declare the exact type.",
        { IsAbstract: true } when !type.IsSystem() && !TypeWalk.IsCollection(type) =>
            $"its result has a '{type.Display()}', and stored data never chooses which type is loaded. Declare a concrete type, or list them with [JsonDerivedType].",
        _ => null,
    }).FirstOrDefault(fault => fault is not null);

    private static IEnumerable<ITypeSymbol> SerializedTypes(INamedTypeSymbol type) => HasOwnFormat(type) ? [] : TypeWalk.State(type)
        .Select(state => (state as IFieldSymbol)?.AssociatedSymbol ?? state)
        .Where(state => state is IFieldSymbol or IPropertySymbol && state.DeclaredAccessibility == Accessibility.Public && !HasOwnFormat(state))
        .Select(TypeWalk.TypeOf);

    private static bool HasOwnFormat(ISymbol symbol) => symbol.GetAttributes().Any(attribute =>
        attribute.AttributeClass is { } type && type.AndBases().Any(part => part.Name is "JsonConverterAttribute" or "JsonDerivedTypeAttribute" or "JsonIgnoreAttribute"));
}
