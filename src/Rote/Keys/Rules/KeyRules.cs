using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Rote.Keys.Shapes;

namespace Rote.Keys.Rules;

/// <summary>
/// Picks the rule for a type. With a JIT, rules are instantiated over the types that they walk and box nothing.
/// Under Native AOT the same encoding is written through <see cref="object"/>.
/// </summary>
internal static class KeyRules
{
    internal static KeyRule Choose(TypeShape shape, object sample) => shape.Kind switch
    {
        ShapeKind.Bits => new BitsRule(shape.Type),
        ShapeKind.Special => sample switch
        {
            string => new StringRule(),
            DateTimeOffset => new DateTimeOffsetRule(),
            Uri => new UriRule(),
            StringBuilder => new StringBuilderRule(),
            BigInteger => new BigIntegerRule(),
            _ => new TypeRule(),
        },
        ShapeKind.Collection => ForCollection(shape.Type, shape.Collection!),
        ShapeKind.Lazy => LazyRule.Instance,
        ShapeKind.Members => ForMembers(shape.Type),
        ShapeKind.OwnEquality => ForOwnEquality(shape.Type),
        _ => new ReferenceRule(shape.Type),
    };

    /// <summary>The rule for a value whose run-time type is <typeparamref name="T"/> itself, with no lookup by type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static KeyRule ForExactly<T>([DisallowNull] T value) => ForClass<T>.Rule ??= TypeShape.Of(value).Rule;

    internal static KeyRule ForMembers(Type type)
    {
        FieldSet fields = FieldSet.Of(type);
        return (fields.HasPointers || fields.IsBuffer ? null : Typed(typeof(CompiledMemberRule<>), type, fields)) ?? new ReflectedMemberRule(fields);
    }

    private static KeyRule ForOwnEquality(Type type)
    {
        // No function can name the framework's private subclasses, such as that of IPAddress.Loopback.
        Type named = type is { IsValueType: false, IsVisible: false, IsGenericType: false, BaseType: { IsPublic: true, BaseType: not null } parent } && type.IsFramework() ? parent : type;
        return Typed(typeof(OwnEqualityRule<>), named, named) ?? new OwnEqualityRule<object>(named);
    }

    private static KeyRule ForCollection(Type type, CollectionShape collection)
    {
        Type item = collection.ItemType;
        if (type.IsArray)
        {
            return Scalars.IsPlainBits(item) ? new FlatArrayRule(type)
                : item.IsPointer || item.IsFunctionPointer ? new ReferenceRule(type)
                : Typed(typeof(ArrayRule<>), item, collection) ?? new BoxedArrayRule(collection);
        }

        KeyRule? contiguous = type.IsMadeFrom(typeof(List<>)) ? Typed(typeof(ListRule<>), item, collection)
            : type.IsMadeFrom(typeof(ImmutableArray<>)) ? Typed(typeof(ImmutableArrayRule<>), item, collection)
            : type.IsMadeFrom(typeof(ArraySegment<>)) ? Typed(typeof(ArraySegmentRule<>), item, collection)
            : type.IsMadeFrom(typeof(Memory<>)) ? Typed(typeof(MemoryRule<>), item, collection)
            : type.IsMadeFrom(typeof(ReadOnlyMemory<>)) ? Typed(typeof(ReadOnlyMemoryRule<>), item, collection)
            : null;
        return contiguous ?? Typed(typeof(CollectionRule<>), item, collection) ?? new CollectionRule<object>(collection);
    }

    private static KeyRule? Typed(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type rule, Type typeArgument, params object[] arguments) =>
        RuntimeFeature.IsDynamicCodeSupported && !typeArgument.IsByRefLike ? (KeyRule?)Reflect.TryCreate(rule, [typeArgument], arguments) : null;

    private static class ForClass<T>
    {
        internal static KeyRule? Rule { get; set; }
    }

    /// <summary>The rule that takes a struct unboxed, if there is one.</summary>
    internal static class ForStruct<T>
    {
        internal static readonly KeyRule<T>? Rule =
            (Nullable.GetUnderlyingType(typeof(T)) is { } underlying ? Typed(typeof(NullableRule<>), underlying) : TypeShape.Of(default(T)!).Rule) as KeyRule<T>;
    }
}
