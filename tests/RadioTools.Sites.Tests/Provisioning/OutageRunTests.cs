namespace RadioTools.Tests;

public class OutageRunTests
{
    private const string Move =
        "Name,Port,Protocol,Node,Channel,TxPower|"
        + "Hub,slot://0,Dpa,0,9,3|A,slot://0,Dpa,1,9,3|B,slot://0,Dpa,2,9,3|C,slot://0,Dpa,3,9,3";

    [Fact]
    public void A_write_that_an_outage_took_is_made_once_the_device_shows_that()
    {
        for (var (at, frames) = (3, int.MaxValue); at <= frames; at++)
        {
            using var bench = new SiteBench { Patience = new(default) { HasSteps = true } };
            var mesh = bench.Plug("0", "dpa?nodes=1&unbonded=0");
            frames = 0;
            bench.BeforeFrame = () =>
            {
                if (++frames == at)
                {
                    // The request leaves the host, and never arrives.
                    mesh.SetFault("silent", true);
                    mesh.Run(8, () => mesh.SetUnplugged(true));
                    mesh.Run(1000, () => mesh.SetFault("silent", false));
                    mesh.Run(5000, () => mesh.SetUnplugged(false));
                }
            };

            var result = Assert.Single(bench.Provision("Name,Port,Protocol,Node,TxPower|A,slot://0,Dpa,1,3"));
            Assert.Equal($"{at}: Changed", $"{at}: {result.Error ?? result.Status}");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(8)]
    public void A_channel_move_ends_whole_whichever_frame_the_outage_follows(int afterMs)
    {
        for (var (at, frames) = (3, int.MaxValue); at <= frames; at++)
        {
            using var bench = new SiteBench { Patience = new(default) { HasSteps = true } };
            var mesh = bench.Plug("0", "dpa?nodes=3&unbonded=0");
            frames = 0;
            bench.BeforeFrame = () =>
            {
                if (++frames == at)
                {
                    mesh.Run(afterMs, () => mesh.SetUnplugged(true));
                    mesh.Run(5000, () => mesh.SetUnplugged(false));
                }
            };

            var outcomes = bench.Provision(Move).Select(result => result.Error ?? result.Status);
            Assert.Equal(
                $"{at}: Changed on 9",
                $"{at}: {string.Join(" ", outcomes.Distinct())} on {Mesh.Channels(mesh)}"
            );
        }
    }
}
