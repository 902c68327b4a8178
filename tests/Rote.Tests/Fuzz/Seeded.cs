using CsCheck;

namespace Rote.Tests.Fuzz;

public static class Seeded
{
    /// <summary>The same values on every run. The seed of CsCheck's own Sample fixes only the first.</summary>
    public static IEnumerable<T> Samples<T>(Gen<T> gen, int count)
    {
        var random = new PCG(stream: 1, seed: 20_240_229);
        for (int i = 0; i < count; i++)
        {
            yield return gen.Generate(random, null, out _);
        }
    }

    /// <summary>Mostly pieces of a grammar in any order, with some arbitrary characters between them.</summary>
    public static Gen<string> TextOf(params string[] pieces) =>
        Gen.Frequency((12, Gen.OneOfConst(pieces)), (1, Gen.Char.Select(c => $"{c}"))).Array[0, 7].Select(parts => string.Concat(parts));
}
