namespace RadioTools.Tests;

public class OutageRunTests
{
    private const string Move =
        "Name,Port,Protocol,Node,Channel,TxPower|"
        + "Hub,slot://0,Dpa,0,9,3|A,slot://0,Dpa,1,9,3|B,slot://0,Dpa,2,9,3|C,slot://0,Dpa,3,9,3";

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
