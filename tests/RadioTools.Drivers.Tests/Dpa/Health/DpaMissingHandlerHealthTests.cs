namespace RadioTools.Tests;

public class DpaMissingHandlerHealthTests
{
    [Theory]
    [InlineData("version=4.16", "Unicast")]
    [InlineData("version=4.16", "Auto")]
    [InlineData("version=4.16&frcErrors=0.05", "Frc")]
    [InlineData("version=4.02", "Frc")]
    [InlineData("version=3.03", "Frc")]
    [InlineData("version=2.28", "Frc")]
    public void A_missing_handler_is_a_fault_and_having_none_is_not(string options, string method)
    {
        using var rig = new Rig($"dpa?nodes=40&{options}");
        rig.Set("38", "Handler", "Missing");
        rig.Set("39", "Handler", "None");
        rig.Set("40", "Handler", "Off");

        var results = Health.OfNetwork(rig, Enum.Parse<AskMethod>(method));

        var faulty = Assert.Single(results, result => result.Status != "Healthy");
        Assert.Equal((38, "Weak"), (faulty.Node, faulty.Status));
        Assert.StartsWith("Missing handler:", faulty.Problems.Single());
    }

    [Fact]
    public void A_node_on_the_cable_is_asked_at_its_local_address()
    {
        using var rig = new Rig("dpa?role=node");
        Assert.Equal("Healthy", Health.OfNetwork(rig).Single().Status);
    }

    [Fact]
    public void The_coordinator_is_held_to_it_too()
    {
        using var rig = new Rig("dpa");
        rig.Set("0", "Handler", "Missing");
        rig.Wait(1000);
        Assert.StartsWith("Missing handler:", Health.Of(rig, new()).Problems.Single());
    }
}
