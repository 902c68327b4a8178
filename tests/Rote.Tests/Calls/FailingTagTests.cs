using Rote.Tests.Support;

namespace Rote.Tests.Calls;

public sealed partial class FailingTagTests
{
    [Fact]
    public async Task A_tag_that_cannot_be_read_fails_the_call_and_its_waiter_and_frees_the_key()
    {
        using var scope = Memo.Isolate();
        Task<int> waiter = null;
        var broken = new User(() =>
        {
            waiter = Soon.OnThread(() => Load(1, new User(() => "waiter")));
            Soon.Until(() => LoadCache.Stats.Hits == 1);
            throw new FormatException();
        });

        Assert.Throws<FormatException>(() => Load(1, broken));

        await Assert.ThrowsAsync<FormatException>(() => waiter);
        Assert.Equal((1, 1), (Load(1, new User(() => "later")), LoadCache.Stats.Count));
    }

    [Memoize(Tags = ["team:{user.Team}"])]
    private static int Load(int id, [NotInKey] User user) => id;

    private sealed class User(Func<string> readTeam)
    {
        public string Team => readTeam();
    }
}
