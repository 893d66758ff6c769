using RadioTools.Wavecard;
using static RadioTools.Tests.WavecardSite;

namespace RadioTools.Tests;

public class WavecardRouteTests
{
    private const string Absent = "051506309999";

    [Theory]
    [InlineData(Dallas, 0, 1, 1)]
    [InlineData(FlowBehindOne, 1, 2, 4)]
    [InlineData("051906300302", 2, 5, 6)]
    [InlineData(DallasBehindThree, 3, 7, 7)]
    [InlineData("051506300203", 2, 4, 4)]
    public void The_shortest_route_is_found_in_few_tries(string address, int length, int tries, int triesReversed)
    {
        using var rig = new Rig("wavecard");
        rig.Set(address, "Rssi", 16);
        var found = new WavecardRouteFinder(rig.Wavecard, ThreeRepeaters).Find(rig.Job, address);
        Assert.Equal(ThreeRepeaters[..length], found.Route);
        Assert.Equal((50, tries), (found.Signal, found.Tries));
        Assert.Equal(tries, rig.Sent("REQ_SEND_FRAME"));

        found = new WavecardRouteFinder(rig.Wavecard, [.. Enumerable.Reverse(ThreeRepeaters)]).Find(rig.Job, address);
        Assert.Equal(ThreeRepeaters[..length], found.Route);
        Assert.Equal(triesReversed, found.Tries);
        Assert.Equal(0, rig.State("ExchangeStatus"));
    }

    [Fact]
    public void A_dead_hop_is_not_tried_for_the_next_module()
    {
        using var rig = new Rig("wavecard");
        var finder = new WavecardRouteFinder(rig.Wavecard, [Absent, .. ThreeRepeaters]);
        Assert.Equal(10, finder.Find(rig.Job, DallasBehindThree).Tries);
        Assert.Equal(3, finder.Find(rig.Job, "051906300302").Tries);
    }

    [Theory]
    [InlineData(Dallas, 0)]
    [InlineData(FlowBehindOne, 1)]
    public void One_lost_answer_does_not_hide_the_only_route(string address, int length)
    {
        using var rig = new Rig("wavecard");
        rig.Set(address, "LoseNext", 1);
        Assert.Equal(length, new WavecardRouteFinder(rig.Wavecard, OneRepeater).Find(rig.Job, address).Route.Count);
    }

    [Fact]
    public void A_broken_chain_is_named()
    {
        using var rig = new Rig("wavecard");
        rig.Set(ThreeRepeaters[1], "Reachable", false);
        var finder = new WavecardRouteFinder(rig.Wavecard, ThreeRepeaters);
        var error = Assert.Throws<RadioException>(() => finder.Find(rig.Job, DallasBehindThree));
        Assert.Contains("No route reached the repeater(s) 051506300202, 051506300203", error.Message);
        Assert.Equal(0, rig.State("ExchangeStatus"));
    }

    [Fact]
    public void A_weak_signal_draws_a_warning()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Dallas, "Rssi", 6);
        new WavecardRouteFinder(rig.Wavecard, []).Find(rig.Job, Dallas);
        Assert.Contains("weakly (19%)", Assert.Single(rig.Warnings));
    }
}
