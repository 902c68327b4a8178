using System.Runtime.CompilerServices;
using Rote.Tests.Support;

namespace Rote.Tests.Handles;

[Collection(nameof(Alone))]
public sealed class LongLivedTokenTests
{
    [Fact]
    public void A_token_keeps_nothing_of_the_calls_that_it_was_passed_to()
    {
        using var lifetime = new CancellationTokenSource();

        Soon.Collected(ResultOfOneCall(lifetime.Token));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference ResultOfOneCall(CancellationToken token) => new(Memo.Of((CancellationToken _) => new object())(token));
}
