namespace RadioTools.Tests;

/// <summary>A share of the scenarios that the benchmarks run.</summary>
public class SiteModelTests
{
    [Fact]
    public void No_result_claims_more_than_the_simulators_show() =>
        Assert.All(Enumerable.Range(0, 30), seed => Assert.InRange(SiteModel.Run(seed), 1, int.MaxValue));

    [Fact]
    public void The_same_holds_when_nodes_are_read_and_written_by_frc() =>
        Assert.All(Enumerable.Range(30, 10), seed =>
            Assert.InRange(SiteModel.Run(seed, AskMethod.Frc), 1, int.MaxValue)
        );

    [Fact]
    public void The_same_holds_when_joint_moves_meet_kills_and_power_cuts()
    {
        var all = Enumerable.Range(0, 10).Select(seed => SiteModel.RunMoves(seed)).Aggregate((sum, next) => sum + next);
        Assert.True(all is { Checked: > 0, JointMoves: >= 10, Kills: > 0, PowerCuts: > 0 }, $"{all}");
    }
}
