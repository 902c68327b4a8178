using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using CsCheck;

namespace Rote.Tests.Binding;

public class BindingPropertyTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    private static readonly ConcurrentDictionary<(PythonBinding, int), Signature> Signatures = [];

    private static readonly Gen<(PythonBinding Model, Signature Signature)> AnyFunction =
        from model in Gen.Select(Gen.Int[0, 3], Gen.Int[0, 2], Gen.Bool, Gen.Bool, (required, optional, rest, extra) => new PythonBinding(required, optional, rest, extra))
        from extraAt in Gen.Int[0, model.Count]
        select (model, Signatures.GetOrAdd((model, extraAt), Emit));

    private static readonly Gen<(int[] Positional, Dictionary<string, int> Named)> AnyCall =
        from positional in Gen.Int[-2, 1].Array[0, 6]
        from named in Gen.Select(Gen.OneOfConst("p0", "p1", "p2", "p3", "p4", "P0", "x", "extra"), Gen.Int[-2, 1]).Array[0, 3]
        select (positional, named.DistinctBy(pair => pair.Item1).ToDictionary());

    [Fact]
    public void Binding_accepts_the_calls_that_Python_accepts_with_the_same_values()
    {
        int accepted = 0, refused = 0;
        foreach (var ((model, signature), (positional, named)) in Draw(Gen.Select(AnyFunction, AnyCall), 10_000))
        {
            if (model.Bind(positional, named) is { } expected)
            {
                accepted++;
                Assert.Equal(expected.ToString(), Read(model, Bind(signature, positional, named)).ToString());
            }
            else
            {
                refused++;
                Assert.Throws<ArgumentException>(() => Bind(signature, positional, named));
            }
        }

        Assert.True(accepted > 1000 && refused > 1000, $"{accepted} calls were accepted and {refused} refused.");
    }

    [Fact]
    public void All_spellings_of_a_call_are_equal_and_no_other_call_is()
    {
        foreach (var ((model, signature), calls) in Draw(Gen.Select(AnyFunction, AnyCall.Array[30]), 200))
        {
            var bound = calls.Select(call => model.Bind(call.Positional, call.Named)).OfType<PythonBinding.Bound>().DistinctBy(call => call.ToString()).ToArray();
            var distinct = new HashSet<BoundCall>();
            foreach (PythonBinding.Bound call in bound)
            {
                BoundCall[] spellings = [.. Spell(model, call).Select(spelling => Bind(signature, spelling.Positional, spelling.Named))];
                Assert.All(distinct, other => Assert.NotEqual(other, spellings[0]));
                distinct.UnionWith(spellings);
            }

            Assert.Equal(bound.Length, distinct.Count);
        }
    }

    private static IEnumerable<T> Draw<T>(Gen<T> generator, int count)
    {
        PCG random = PCG.Parse(Seed);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out Size _));
    }

    /// <summary>Every split between position and name, with the names in both orders, and with and without values that are the default.</summary>
    private static IEnumerable<(int[] Positional, Dictionary<string, int> Named)> Spell(PythonBinding model, PythonBinding.Bound call) =>
        from split in Enumerable.Range(0, model.Count + 1)
        where split == model.Count || call.Rest.Length == 0
        from omitsDefaults in new[] { false, true }
        let named = Enumerable.Range(split, model.Count - split)
            .Where(i => !omitsDefaults || i < model.Required || call.Values[i] != PythonBinding.Default(i))
            .Select(i => KeyValuePair.Create(PythonBinding.Name(i), call.Values[i]))
            .Concat(call.Extra)
        from ordered in new[] { named, named.Reverse() }
        select (call.Values[..split].Concat(call.Rest).ToArray(), ordered.ToDictionary());

    private static BoundCall Bind(Signature signature, int[] positional, Dictionary<string, int> named) =>
        signature.Bind([.. positional.Cast<object>()], named.ToDictionary(pair => pair.Key, pair => (object)pair.Value));

    private static PythonBinding.Bound Read(PythonBinding model, BoundCall call) => new(
        [.. Enumerable.Range(0, model.Count).Select(i => (int)call[PythonBinding.Name(i)])],
        model.HasRest ? (int[])call["rest"] : [],
        model.HasExtra ? [.. ((IReadOnlyDictionary<string, object>)call["extra"]).Select(pair => KeyValuePair.Create(pair.Key, (int)pair.Value))] : []);

    /// <summary>Emits a method with the model's parameters. Its [ExtraNamed] parameter may stand anywhere before params.</summary>
    private static Signature Emit((PythonBinding Model, int ExtraAt) shape)
    {
        List<(string Name, Type Type, int? Default, Type Attribute)> parameters =
            [.. Enumerable.Range(0, shape.Model.Count).Select(i => (PythonBinding.Name(i), typeof(int), i < shape.Model.Required ? (int?)null : PythonBinding.Default(i), (Type)null))];
        if (shape.Model.HasExtra)
        {
            parameters.Insert(shape.ExtraAt, ("extra", typeof(IReadOnlyDictionary<string, object>), null, typeof(ExtraNamedAttribute)));
        }

        if (shape.Model.HasRest)
        {
            parameters.Add(("rest", typeof(int[]), null, typeof(ParamArrayAttribute)));
        }

        TypeBuilder type = AssemblyBuilder.DefineDynamicAssembly(new("Emitted"), AssemblyBuilderAccess.RunAndCollect).DefineDynamicModule("Emitted").DefineType("Emitted");
        MethodBuilder method = type.DefineMethod("F", MethodAttributes.Public | MethodAttributes.Static, typeof(void), [.. parameters.Select(parameter => parameter.Type)]);
        method.GetILGenerator().Emit(OpCodes.Ret);
        foreach ((int i, var parameter) in parameters.Index())
        {
            ParameterBuilder builder = method.DefineParameter(i + 1, parameter.Default is null ? ParameterAttributes.None : ParameterAttributes.Optional, parameter.Name);
            if (parameter.Default is { } value)
            {
                builder.SetConstant(value);
            }
            else if (parameter.Attribute is { } attribute)
            {
                builder.SetCustomAttribute(new(attribute.GetConstructor([]), []));
            }
        }

        return Signature.Of(type.CreateType().GetMethod("F"));
    }
}
