using RadioTools.Hart;

namespace RadioTools.Tests;

public class HartClientTests
{
    [Theory]
    [InlineData("hart?devices=3")]
    [InlineData("hart?devices=3&kind=standard")]
    [InlineData("hart?devices=3&drop=0.05&duplicate=0.2&corrupt=0.05&seed=3")]
    public void All_devices_are_listed_whatever_the_gateway_counts(string gateway)
    {
        using var rig = new Rig(gateway, settings => settings with { RetryCount = 8 });
        var devices = ClientOf(rig).Devices.Read(rig.Job);
        Assert.Equal(["Sensor 1", "Sensor 2", "Sensor 3"], devices.Select(device => device.Tag));
        Assert.Equal("001B1EF870000003", devices[2].Identity);
    }

    [Theory]
    [InlineData("hart", "Sensor 2")]
    [InlineData("hart?unpublished", "00-1B-1E-F8-70-00-00-02")]
    [InlineData("hart?kind=standard", "f870000002")]
    public void A_variable_is_read_by_its_code(string gateway, string device)
    {
        using var rig = new Rig(gateway);
        var variables = ClientOf(rig).Variables.Read(rig.Job, device, [5, 0, 99]);
        Assert.Equal("5=147 ppm, 0=4 mA, 99=", Values.Format(variables));
        Assert.Equal(["Good", "Good", "Bad"], variables.Select(variable => variable.Status));
    }

    [Theory]
    [InlineData("hart", "5=145 ppm, 1=21.5 °C")]
    [InlineData("hart?unpublished", "246=4 mA, 247=21.5 °C")]
    [InlineData("hart?kind=standard", "246=4 mA, 247=21.5 °C")]
    public void With_no_code_the_publication_or_the_dynamic_variables_are_read(string gateway, string expected)
    {
        using var rig = new Rig(gateway);
        Assert.Equal(expected, Values.Format(ClientOf(rig).Variables.Read(rig.Job, "Sensor 1", null)));
    }

    [Fact]
    public void More_codes_than_one_command_takes_are_all_read()
    {
        using var rig = new Rig("hart");
        byte[] codes = [10, 11, 12, 13, 14, 15, 16, 17, 5];
        var variables = ClientOf(rig).Variables.Read(rig.Job, "Sensor 1", codes);
        Assert.Equal((9, 145), (variables.Count, variables[^1].Value));
    }

    [Fact]
    public void A_device_out_of_reach_is_an_error_and_a_cached_value_comes_with_a_warning()
    {
        using var rig = new Rig("hart");
        var client = ClientOf(rig);
        client.Variables.Read(rig.Job, "Sensor 1", null);
        rig.Set("Sensor 1", "Reachable", false);
        var error = Assert.Throws<RadioException>(() => client.Variables.Read(rig.Job, "F870000001", [0]));
        Assert.Contains("code 35", error.Message);

        client.Devices.Read(rig.Job);
        Assert.Equal(145, client.Variables.Read(rig.Job, "F870000001", [5])[0].Value);
        Assert.Contains("cache", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData(10_000, 1)]
    [InlineData(25_000, 1)]
    [InlineData(100_000, 2)]
    public void A_session_is_opened_again_only_once_it_has_ended(int idleMs, int openings)
    {
        using var rig = new Rig("hart");
        Assert.Equal(0, rig.Port.Statistics.BytesSent);
        ClientOf(rig).GetInfo(rig.Job);
        rig.Wait(idleMs);
        Assert.Equal("001B1EF981000002", ClientOf(rig).GetInfo(rig.Job).Identity);
        Assert.Equal(openings, rig.Sent("OpenSession"));
    }

    [Fact]
    public void A_session_that_the_gateway_ends_in_mid_request_is_opened_again()
    {
        using var rig = new Rig("hart");
        ClientOf(rig).GetInfo(rig.Job);
        rig.Simulator.Run(0, rig.Simulator.Device.Restart);
        Assert.Equal(2, ClientOf(rig).Devices.Read(rig.Job).Count);
        Assert.Equal(2, rig.Sent("OpenSession"));
    }

    [Theory]
    [InlineData("01 01 03 00 00 04 00 0F 06 80 00 02 40 00 00", "check byte")]
    [InlineData("01 01 03 00 00 04 00 0F 06 80 01 02 40 00 C5", "answers command 1")]
    [InlineData("01 01 02 00 00 04 00 08", "KeepAlive")]
    [InlineData("01 01 03 00 00 04 00 25 06 80", "no whole HART-IP message")]
    public void A_malformed_reply_is_named_and_leaves_the_port_usable(string reply, string cause)
    {
        using var rig = new Rig("hart");
        var client = ClientOf(rig);
        client.GetInfo(rig.Job);
        rig.Fault("silent", true);
        var bytes = HexText.Parse(reply);
        rig.Simulator.Run(5, () => rig.Simulator.Device.Wire.Host!.Deliver(bytes));

        var error = Assert.Throws<RadioException>(() => client.GetInfo(rig.Job));
        Assert.Equal(RadioErrorId.InvalidReply, error.ErrorId);
        Assert.Contains(cause, error.Message);
        rig.Fault("silent", false);
        Assert.Equal("001B1EF981000002", client.GetInfo(rig.Job).Identity);
    }

    [Theory]
    [InlineData("hartip://localhost", "hartip://127.0.0.1:5094")]
    [InlineData("HARTIP://127.0.0.1:10200/?transport=UDP", "hartip://127.0.0.1:10200")]
    [InlineData("hartip://127.0.0.1?transport=TCP", "hartip://127.0.0.1:5094?transport=tcp")]
    public void An_endpoint_has_one_key(string name, string key) =>
        Assert.Equal(key, Rig.Opener.ParseAndCheck(name).Key);

    [Theory]
    [InlineData("hartip://")]
    [InlineData("hartip://127.0.0.1:0")]
    [InlineData("hartip://127.0.0.1/path")]
    [InlineData("hartip://127.0.0.1?transport=tls")]
    [InlineData("hartip://127.0.0.1?tcp")]
    [InlineData("hartip://user:secret@127.0.0.1")]
    public void A_bad_endpoint_is_refused(string name) =>
        Assert.Throws<RadioException>(() => Rig.Opener.ParseAndCheck(name));

    [Fact]
    public void Unknown_bytes_are_never_taken_for_HART_IP() =>
        Assert.Null(FrameSniffer.Recognize(Catalog.Families, HexText.Parse("01 00 03 00 00 02 00 0D 02 80 00 00 82")));

    private static HartClient ClientOf(Rig rig) => (HartClient)rig.Port.Client;
}
