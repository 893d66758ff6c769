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
}
