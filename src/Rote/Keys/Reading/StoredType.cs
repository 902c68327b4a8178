using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Rote.Keys.Shapes;

namespace Rote.Keys.Reading;

/// <summary>Names a type in stored keys, alike in every process, on every runtime and in every version of its assembly.</summary>
internal sealed class StoredType : TypeFacts
{
    private const int DigestLength = 16;

    private static readonly TypeMap<StoredType> Known = new();

    private StoredType(Type type)
        : base(type) => Digest = SHA256.HashData(Encoding.UTF8.GetBytes(Describe(type)))[..DigestLength];

    internal byte[] Digest { get; }

    /// <summary>The name of each field in a key. Runtimes list fields in different orders, so stored keys go by these.</summary>
    internal string[] FieldNames => field ??= Array.ConvertAll(FieldSet.Of(Type).BesideItems, member =>
        member.DeclaringType == Type ? member.Name : $"{member.DeclaringType!.Name}.{member.Name}");

    internal static StoredType Of(Type type) => Known.TryGet(type, out StoredType? stored) ? stored : Known.Add(new StoredType(type));

    private static string Describe(Type type)
    {
        if (type.HasElementType)
        {
            string suffix = type.IsSZArray ? "[]" : type.IsArray ? $"[{type.GetArrayRank()}]" : type.IsPointer ? "*" : "&";
            return Describe(type.GetElementType()!) + suffix;
        }

        // Framework types move between assemblies. The compiler numbers anonymous types as it meets them, and their fields name them well enough.
        string name = type.IsAnonymous() ? "anonymous"
            : type.IsFramework() || type.IsCollectionLiteral() ? type.DefinitionName()
            : $"{type.Assembly.GetName().Name}:{type.DefinitionName()}";

        // An enum is written as its number, which means something else once the members are renumbered.
        return $"{name}<{string.Join(',', type.GenericTypeArguments.Select(Describe))}>{(type.IsEnum && !type.IsFramework() ? DescribeMembers(type) : "")}";
    }

    private static string DescribeMembers(Type type) =>
        string.Join(',', Enum.GetNames(type)
            .Zip(Enum.GetValuesAsUnderlyingType(type).Cast<object>(), (name, value) => string.Create(CultureInfo.InvariantCulture, $"{name}={value}"))
            .Order(StringComparer.Ordinal));
}
