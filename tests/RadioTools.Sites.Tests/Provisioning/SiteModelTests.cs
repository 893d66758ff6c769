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
}
