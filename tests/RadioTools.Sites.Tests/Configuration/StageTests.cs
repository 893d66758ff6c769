namespace RadioTools.Tests;

public class StageTests
{
    [Fact]
    public void A_task_only_goes_forwards_and_can_end_from_every_stage() =>
        Assert.All(Enum.GetValues<Stage>().Except([Stage.Done]), stage =>
        {
            Assert.All(Stages.After(stage), next => Assert.True(next > stage));
            Assert.Equal(Stage.Done, Stages.After(stage)[^1]);
        });

    [Fact]
    public void A_failed_change_cannot_become_a_made_one()
    {
        var change = new RadioSettingChange(1, new(new("TxPower", value => value), 3), 7, ChangeState.Failed);
        Assert.Throws<InvalidOperationException>(() => change.Enter(ChangeState.Changed));
    }
}
