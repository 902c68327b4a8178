using System.Reflection;
using System.Runtime.Loader;
using Rote.Tests.Support;

namespace Rote.Tests.Handles;

/// <summary>The variable is read once, so each case loads a copy of the library that has not read it yet.</summary>
[Collection(nameof(Alone))]
public sealed class VerifyVariableTests : IDisposable
{
    private const string Variable = "ROTE_VERIFY";

    private readonly string _before = Environment.GetEnvironmentVariable(Variable);

    public void Dispose() => Environment.SetEnvironmentVariable(Variable, _before);

    [Theory]
    [InlineData(0, "", " ", "0", "false", "Off", "NO", "0%")]
    [InlineData(1, "1", " 1 ", "1.0", "true", "True", "on", "yes", "ALL", "100%", "\"1\"", "' true '")]
    [InlineData(0.25, "0.25", ".25", "0,25", "25%", " 25 % ", "2.5e-1")]
    public void The_rate_is_read_as_people_type_it(double rate, params string[] spellings) =>
        Assert.All(spellings, text => Assert.Equal(rate, InFreshCopy(text, ReadRate)));

    [Theory]
    [InlineData("maybe")]
    [InlineData("25")]
    [InlineData("-0.1")]
    [InlineData("101%")]
    [InlineData("NaN")]
    public void A_rate_that_makes_no_sense_is_refused_by_the_first_call(string text) =>
        Assert.StartsWith($"ROTE_VERIFY is '{text}'.", Assert.Throws<InvalidOperationException>(() => InFreshCopy(text, FindsImpureBody)).Message);

    [Fact]
    public void The_variable_alone_turns_verification_on() =>
        Assert.Equal((true, false), (InFreshCopy("1", FindsImpureBody), InFreshCopy(null, FindsImpureBody)));

    [Fact]
    public void A_rate_set_in_code_wins() => Assert.False(InFreshCopy("maybe", FindsImpureBodyWhenOff));

    private static double ReadRate()
    {
        double rate = double.NaN;
        Memo.Configure(settings => rate = settings.VerifyRate);
        return rate;
    }

    private static bool FindsImpureBody()
    {
        var impure = Memo.Of(Guid.NewGuid);
        impure();
        return Record.Exception(() => impure()) is MemoMismatchException;
    }

    private static bool FindsImpureBodyWhenOff()
    {
        Memo.Configure(settings => settings.VerifyRate = 0);
        return FindsImpureBody();
    }

    private static T InFreshCopy<T>(string text, Func<T> probe)
    {
        Environment.SetEnvironmentVariable(Variable, text);
        var context = new AssemblyLoadContext(Variable);
        context.LoadFromAssemblyPath(typeof(Memo).Assembly.Location);
        Module tests = context.LoadFromAssemblyPath(typeof(VerifyVariableTests).Assembly.Location).ManifestModule;
        return ((MethodInfo)tests.ResolveMethod(probe.Method.MetadataToken)).CreateDelegate<Func<T>>()();
    }
}
