using RadioTools.Cmdlets;
using RadioTools.Hart;

namespace RadioTools.Tests;

public sealed class ModemAirTests
{
    private readonly string _air = $"air={Guid.NewGuid():N}";

    [Theory]
    [InlineData("", "", null, 5, 5)]
    [InlineData("", "", 7, 7, 7)]
    [InlineData("&codes=7,8,9,10,11,12,13,14", "", 6, 6, 7)]
    [InlineData("&defect=WeakRadio", "&devices=2", 5, 5, 5)]
    [InlineData("&interface=Spi", "&kind=standard", 5, 5, 5)]
    [InlineData("", "&unpublished", 5, 5, 5)]
    public void A_value_arrives_and_the_old_one_is_back_in_the_modem(
        string ofModem,
        string ofGateway,
        int? given,
        int code,
        int attribute
    )
    {
        using var modem = new Rig($"nivis-modem?{_air}{ofModem}");
        using var gateway = new Rig($"hart?{_air}{ofGateway}");
        var client = (HartClient)gateway.Port.Client;
        modem.Nivis.Publisher.Serve(modem.Job, [(attribute, [0x43, 0x11, 0, 0])]);
        var before = client.Variables.Read(gateway.Job, "Modem 1", [(byte)code])[0];
        Assert.Equal((145, null, "Bad"), (before.Value, before.Unit, before.Status));

        var arrived = ModemAirCheck.Run(modem.Job, modem.Port, gateway.Port, null, given);
        Assert.Equal(("Modem 1", code), (arrived.Tag, arrived.Code));
        Assert.InRange(arrived.Value!.Value, 1, 2);
        Assert.Equal(145.0, modem.State($"Attribute{attribute}"));
        Assert.Equal(145.0, Assert.Single(modem.Nivis.Channels.List()).Value);
    }

    [Fact]
    public void A_channel_that_had_no_value_is_left_with_none()
    {
        using var modem = new Rig($"nivis-modem?{_air}");
        using var gateway = new Rig($"hart?{_air}");
        ModemAirCheck.Run(modem.Job, modem.Port, gateway.Port, null, 5);
        Assert.Null(((HartClient)gateway.Port.Client).Variables.Read(gateway.Job, "Modem 1", [5])[0].Value);
        Assert.Empty(modem.Nivis.Channels.List());
    }

    [Theory]
    [InlineData("&defect=DeafRadio", null, 5, "did not arrive")]
    [InlineData("", 5, 6, "did not arrive under HART code 6")]
    [InlineData("", null, 40, "as HART code 40")]
    [InlineData("&dialect=Isa100", null, 5, "ISA100")]
    public void A_modem_does_not_pass_on_the_value_of_another(string options, int? attribute, int code, string cause)
    {
        using var good = new Rig($"nivis-modem?{_air}");
        using var modem = new Rig($"nivis-modem?{_air}{options}");
        using var gateway = new Rig($"hart?{_air}");
        ModemAirCheck.Run(good.Job, good.Port, gateway.Port, null, 5);
        good.Nivis.Publisher.Serve(good.Job, [(5, [0x3F, 0xC0, 0, 0])]);

        var error = Assert.Throws<RadioException>(() =>
            ModemAirCheck.Run(modem.Job, modem.Port, gateway.Port, attribute, code)
        );
        Assert.Contains(cause, error.Message);
        Assert.Empty(modem.Nivis.Channels.List());
    }

    [Fact]
    public void After_a_stop_the_old_value_is_served_again()
    {
        using var modem = new Rig($"nivis-modem?{_air}&defect=DeafRadio");
        using var gateway = new Rig($"hart?{_air}");
        modem.Nivis.Publisher.Serve(modem.Job, [(5, [0x43, 0x11, 0, 0])]);
        var job = modem.StoppedAt("5=1.");

        Assert.ThrowsAny<OperationCanceledException>(() => ModemAirCheck.Run(job, modem.Port, gateway.Port, null, 5));
        modem.Port.Link.FinishCleanUps();
        Assert.Equal(145.0, modem.State("Attribute5"));
    }

    [Fact]
    public void A_gateway_hears_only_the_running_modems_of_its_own_air()
    {
        using var gateway = new Rig($"hart?{_air}");
        using var elsewhere = new Rig($"nivis-modem?{_air}x");
        new Rig($"nivis-modem?{_air}").Dispose();
        Assert.Throws<RadioException>(() => new Rig($"nivis-modem?{_air}&typo"));
        Assert.Empty(((HartClient)gateway.Port.Client).Devices.Read(gateway.Job));
    }
}
