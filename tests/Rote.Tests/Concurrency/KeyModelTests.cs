using static Rote.Tests.Concurrency.Effect;

namespace Rote.Tests.Concurrency;

/// <summary>The history tests prove something only if the model refuses the faults they look for.</summary>
public class KeyModelTests
{
    [Fact]
    public void A_result_stored_after_its_removal_is_refused() =>
        Assert.False(Explains((Start, 1), (Remove, 0), (Finish, 1), (Share, 1)));

    [Fact]
    public void Joining_a_computation_that_was_dropped_is_refused() =>
        Assert.False(Explains((Start, 1), (Drop, 0), (Share, 1), (Finish, 1)));

    [Fact]
    public void A_computation_that_overwrites_a_later_set_is_refused() =>
        Assert.False(Explains((Start, 1), (Set, 2), (Finish, 1), (Peek, 1)));

    [Fact]
    public void Two_computations_at_once_are_refused() =>
        Assert.False(Explains((Start, 1), (Start, 2), (Finish, 1), (Finish, 2)));

    [Fact]
    public void A_lost_result_is_refused() => Assert.False(Explains((Start, 1), (Finish, 1), (Peek, 0)));

    [Fact]
    public void A_stored_failure_is_refused() => Assert.False(Explains((Start, 1), (Fail, 1), (Share, 1)));

    [Fact]
    public void Overlapping_steps_may_take_effect_in_either_order() =>
        Assert.True(KeyModel.Explains([new(Set, 1, From: 0, To: 3), new(Set, 2, From: 1, To: 4), new(Peek, 1, From: 5, To: 6)]));

    private static bool Explains(params (Effect Effect, int Value)[] inOrder) =>
        KeyModel.Explains([.. inOrder.Select((step, i) => new Step(step.Effect, step.Value, 2 * i, (2 * i) + 1))]);
}
