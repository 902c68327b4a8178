using System.Buffers;
using System.Buffers.Binary;
using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Rote.CompilerServices;
using Rote.Keys.Rules;
using Rote.Keys.Shapes;

namespace Rote.Keys.Reading;

/// <summary>
/// Rewrites a key without anything that belongs to this process: type numbers become digests of names,
/// sets and fields are sorted, and values with their own equality are written out by their state.
/// </summary>
internal sealed class StoreEncoder
{
    private const byte Version = 1;
    private const int MostNestedStates = 16;

    private int _nestedStates;
    private int _states;

    internal static bool TryEncode(KeyReader reader, IBufferWriter<byte> output, MemoFunction? function, [NotNullWhen(false)] out string? whyNot)
    {
        var encoder = new StoreEncoder();
        int part = 0;
        try
        {
            output.Write([Version]);
            while (!reader.IsAtEnd)
            {
                part += reader.NextForm == Form.TypeArgument ? 0 : 1;
                encoder.Encode(ref reader, output);
            }

            whyNot = null;
            return true;
        }
        catch (NotStorableException refusal)
        {
            string? name = function?.KeyNames.ElementAtOrDefault(part - 1);
            whyNot = $"{(name is null ? "its key" : $"'{name}'")} holds {refusal.Message}";
            return false;
        }
    }

    private static void WriteNumber(IBufferWriter<byte> output, int number)
    {
        BinaryPrimitives.WriteInt32LittleEndian(output.GetSpan(sizeof(int)), number);
        output.Advance(sizeof(int));
    }

    private static void WriteRun(IBufferWriter<byte> output, ReadOnlySpan<byte> bytes)
    {
        WriteNumber(output, bytes.Length);
        output.Write(bytes);
    }

    private static NotStorableException Refuse(Type type, string reason) => new($"a value of type {Literals.NameOf(type)}, {reason}");

    private void Encode(ref KeyReader reader, IBufferWriter<byte> output)
    {
        Token token = reader.Read();
        if (token.Type.ContainsGenericParameters && !token.Type.IsGenericTypeDefinition)
        {
            throw new NotStorableException($"the open type {token.Type.Name}, which has no name of its own");
        }

        output.Write([(byte)token.Form]);
        output.Write(StoredType.Of(token.Type).Digest);
        WriteNumber(output, token.Children);
        switch (token.Form)
        {
            case Form.Raw:
                throw Refuse(token.Type, "whose fields cannot be listed");
            case Form.Held:
                EncodeHeld(token.Type, token.Held!, output);
                break;
            case Form.Unordered or Form.Members:
                EncodeSorted(ref reader, token.Children, token.Form == Form.Members ? StoredType.Of(token.Type).FieldNames : null, output);
                break;
            case Form.Items or Form.Note:
                for (int child = 0; child < token.Children; child++)
                {
                    Encode(ref reader, output);
                }

                break;
            default:
                output.Write(token.ElementType is null ? [] : StoredType.Of(token.ElementType).Digest);
                WriteRun(output, token.Bytes);
                break;
        }
    }

    private void EncodeSorted(ref KeyReader reader, int count, string[]? names, IBufferWriter<byte> output)
    {
        var children = new ArrayBufferWriter<byte>();
        var places = new Range[count];
        for (int child = 0; child < count; child++)
        {
            int start = children.WrittenCount;
            if (names is not null)
            {
                WriteRun(children, Encoding.UTF8.GetBytes(names[child]));
            }

            Encode(ref reader, children);
            places[child] = start..children.WrittenCount;
        }

        Array.Sort(places, (left, right) => children.WrittenSpan[left].SequenceCompareTo(children.WrittenSpan[right]));
        foreach (Range place in places)
        {
            output.Write(children.WrittenSpan[place]);
        }
    }

    private void EncodeHeld(Type type, Held held, IBufferWriter<byte> output)
    {
        object value = held.Value!;
        switch (held.By)
        {
            case HeldBy.Reference:
                throw Refuse(type, "which is compared by reference");
            case HeldBy.Nothing:
                throw type == typeof(IEnumerable) ? new NotStorableException("a lazy sequence inside another value") : Refuse(type, "whose fields cannot be listed");
            case HeldBy.Comparer when value is string text
                && StringComparer.IsWellKnownOrdinalComparer(held.Comparer as IEqualityComparer<string?>, out bool ignoresCase):
                // The capitals stand for the text only where the comparer agrees that they are the same.
                string capitals = text.ToUpperInvariant();
                output.Write([ignoresCase ? (byte)1 : (byte)0]);
                WriteRun(output, MemoryMarshal.AsBytes((ignoresCase && capitals.Equals(text, StringComparison.OrdinalIgnoreCase) ? capitals : text).AsSpan()));
                break;
            case HeldBy.Comparer:
                throw Refuse(type, $"which is compared by {Literals.NameOf(held.Comparer!.GetType())}, whose equal values have no common form");
            case HeldBy.OwnEquality when type.IsFramework():
                if (type.FullName is not ("System.Version" or "System.Net.IPAddress" or "System.Net.IPEndPoint" or "System.Net.IPNetwork" or "System.Globalization.CultureInfo"))
                {
                    throw Refuse(type, value is Delegate ? "which is compared by target and method" : "whose state is private to the runtime");
                }

                WriteRun(output, Encoding.UTF8.GetBytes(value.ToString()!));
                break;
            default:
                EncodeState(value, output);
                break;
        }
    }

    // Values with the same fields are the same whatever Equals does, so this can only cause a miss.
    private void EncodeState(object value, IBufferWriter<byte> output)
    {
        Type type = value.GetType();
        if (FieldSet.Of(type) is var fields && fields.BesideItems.Length != fields.All.Length)
        {
            throw Refuse(type, "which has its own equality on top of a framework collection");
        }

        if (++_nestedStates > MostNestedStates || ++_states > KeyLimits.MaxElements / 10 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw Refuse(type, "whose fields are cyclic or lead too far");
        }

        KeyBuilder builder = KeyBuilder.Rent(function: null);
        try
        {
            builder.BeginPart();
            builder.Append(new ReflectedMemberRule(fields).OpenObject(builder, value));
            var reader = new KeyReader(builder.Bytes, builder.HeldValues);
            Encode(ref reader, output);
            _nestedStates--;
        }
        catch (ArgumentException)
        {
            throw Refuse(type, "whose fields are cyclic or lead too far");
        }
        finally
        {
            builder.Return();
        }
    }

    private sealed class NotStorableException(string message) : Exception(message);
}
