using RadioTools.Dpa;

namespace RadioTools.Tests;

public class DpaFirstContactTests
{
    [Fact]
    public void A_silent_coordinator_is_reported_with_the_whole_wait()
    {
        using var rig = new Rig("dpa?silent");
        Expect.Error(RadioErrorId.Timeout, "was given 15000 ms", () => rig.Dpa.GetInfo(rig.Job));
        Expect.Error(RadioErrorId.Timeout, DpaRemedies.StillDiscovering, () => rig.Dpa.Bonded(rig.Job));
    }

    [Fact]
    public void A_device_that_refuses_its_enumeration_for_a_missing_handler_is_known_by_its_os()
    {
        using var rig = new DaemonRig("dpa?version=4.14");
        rig.Tamper = reply =>
            System.Text.RegularExpressions.Regex.Replace(reply, @"00\.00\.ff\.bf[0-9a-f.]+", "00.00.ff.bf.00.00.0a.00");
        Assert.Equal("4.14", rig.Dpa.GetInfo(Job.None).Firmware);
        Assert.Contains("\"pNum\":2,\"pCmd\":0", rig.Channel.Sent[^1]);
    }
}
