using System.Buffers;
using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Rote.Caching;
using Rote.CompilerServices;

namespace Rote.Stores;

/// <summary>A call's name in every process, whichever version of the code runs there.</summary>
/// <param name="Digest">A SHA-256 of the function's identity and the key.</param>
internal readonly record struct CallName(string Digest)
{
    /// <summary>The tag of the call's result, and of what was built from it.</summary>
    internal string Label { get; } = StoreNames.Label('k', Digest);

    /// <summary>The tag of only what was built from the result, which a refresh drops.</summary>
    internal string DependentsLabel => StoreNames.Label('d', Digest);
}

/// <summary>How one function's entries are named in stores. Labels leave the code out, so that invalidation crosses versions.</summary>
internal sealed class StoreNames
{
    // 96 bits. Labels that collided would only drop each other's entries.
    private const int ShortLength = 16;

    // Setting up the native hash costs more than hashing a short key.
    [ThreadStatic]
    private static IncrementalHash? t_hash;

    private readonly MemoFunction _function;
    private readonly byte[] _identity;
    private readonly string? _code;
    private readonly HashSet<string> _reported = [];

    internal StoreNames(MemoFunction function, CacheRules rules, Type resultType)
    {
        _function = function;
        _identity = Hash(function.Id ?? function.Name, function.GenericOwner is { } owner ? NameOf(owner) : "");
        CacheLabel = Label('c', Base64Url.EncodeToString(_identity));
        if (rules.Persists)
        {
            string code = rules.Options.Version is { } version ? "version " + version : "fingerprint " + function.Fingerprint;
            string tracking = rules.TracksDependencies ? "tracked" : "";
            _code = Base64Url.EncodeToString(Hash(code, resultType.ToString(), rules.Settings.Serializer.GetType().ToString(), tracking))[..ShortLength];
        }
    }

    /// <summary>The tag of all of the function's results, and of what was built from them.</summary>
    internal string CacheLabel { get; }

    /// <summary>Stands for every call whose key has no name outside this process.</summary>
    internal CallName UnnamedCall => new(Base64Url.EncodeToString(_identity));

    internal static string Label(char kind, string digest) => string.Concat(['#', kind], digest.AsSpan(0, ShortLength));

    internal string EntryKey(CallName call) => $"{call.Digest}.{_code}";

    internal bool TryName(PackedKey key, out CallName call, [NotNullWhen(false)] out string? whyNot)
    {
        var bytes = new ArrayBufferWriter<byte>();
        bytes.Write(_identity);
        if (!key.TryEncode(bytes, out whyNot, _function))
        {
            call = default;
            return false;
        }

        Span<byte> digest = stackalloc byte[SHA256.HashSizeInBytes];
        IncrementalHash hash = t_hash ??= IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(bytes.WrittenSpan);
        hash.GetHashAndReset(digest);
        call = new(Base64Url.EncodeToString(digest));
        return true;
    }

    /// <summary>Whether this kind of problem with the function's entries is new, and so worth reporting.</summary>
    internal bool IsFirstReport(string kind)
    {
        lock (_reported)
        {
            return _reported.Add(kind);
        }
    }

    // With the assemblies of its type arguments, but not their versions.
    private static string NameOf(Type type) =>
        type.HasElementType ? $"{type}<{NameOf(type.GetElementType()!)}>"
        : type.IsConstructedGenericType ? $"{NameOf(type.GetGenericTypeDefinition())}<{string.Join(',', type.GenericTypeArguments.Select(NameOf))}>"
        : $"{type}@{type.Assembly.GetName().Name}";

    private static byte[] Hash(params string[] parts) =>
        SHA256.HashData(MemoryMarshal.AsBytes(string.Concat(parts.Select(part => FormattableString.Invariant($"{part.Length}:{part}"))).AsSpan()));
}
