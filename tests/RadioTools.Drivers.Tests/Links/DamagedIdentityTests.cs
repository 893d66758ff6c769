namespace RadioTools.Tests;

public class DamagedIdentityTests
{
    // CDC has no checksum, so now and then the module id that is read after a reconnect is a damaged one.
    [Fact]
    public void One_damaged_identity_after_a_reconnect_does_not_shut_the_port()
    {
        using var rig = new Rig("dpa?variant=cdc");
        rig.Port.Client.GetInfo(Job.None);
        rig.Fault("seed", 1);
        rig.Fault("corrupt", 0.2);
        for (var i = 0; i < 300; i++)
        {
            rig.Replug();
            Job.Succeeds(() => rig.Port.Link.Begin(Job.None).Dispose());
        }

        rig.Fault("corrupt", 0);
        Assert.Equal("8100A000", rig.Port.Client.ReadIdentity(Job.None, null));
    }

    // Below 3.03 the answer has no bonding key, so nothing else in it says which radio it came from.
    [Fact]
    public void A_damaged_first_reading_does_not_shut_out_an_old_coordinator()
    {
        for (var seed = 1; seed <= 200; seed++)
        {
            using var rig = new Rig("dpa?variant=cdc&version=3.02&nodes=0");
            rig.Fault("seed", seed);
            rig.Fault("corrupt", 0.3);
            Job.Succeeds(() => rig.Port.Client.ReadIdentity(Job.None, null));
            rig.Fault("corrupt", 0);
            rig.Replug();
            Assert.Equal("8100A000", rig.Port.Client.ReadIdentity(Job.None, null));
        }
    }

    [Theory]
    [InlineData("variant=cdc&version=3.02", 3)]
    [InlineData("variant=cdc&version=4.16", 2)]
    [InlineData("version=3.02", 2)]
    public void Only_a_first_identity_that_nothing_vouches_for_is_read_twice(string options, int requests)
    {
        using var rig = new Rig($"dpa?{options}");
        rig.Dpa.ReadOs(rig.Job, 0);
        rig.Dpa.ReadOs(rig.Job, 0);
        Assert.Equal(requests, rig.Port.Statistics.FramesSent);
    }
}
