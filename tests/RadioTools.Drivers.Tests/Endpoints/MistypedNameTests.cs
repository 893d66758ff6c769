namespace RadioTools.Tests;

public class MistypedNameTests
{
    [Theory]
    [InlineData("me:s3cret@broker:1883", "***@broker:1883")]
    [InlineData("me:a@s3cret/b?c@broker", "***@broker")]
    [InlineData("me:s3cret://x@broker", "***@broker")]
    [InlineData("me:s3cret@mqtt://broker:1883", "***@mqtt://broker:1883")]
    [InlineData("mqtt:/me:s3cret@broker", "mqtt:/***@broker")]
    [InlineData("mqtt//me:s3cret@broker", "mqtt//***@broker")]
    [InlineData(@"mqtt:\\me:s3cret@broker", @"mqtt:\\***@broker")]
    [InlineData("//me:s3cret@broker", "***@broker")]
    [InlineData("me:s3cret", "me:***")]
    [InlineData("broker:1883@me:s3cret", "***@me:***")]
    [InlineData("gw:1338?token=s3cret", "gw:1338")]
    [InlineData("gw token=s3cret", "gw")]
    [InlineData("iqrfgd2;1;s3cret=", "***")]
    [InlineData("mqtt://me:s3cret", "mqtt://me:***")]
    [InlineData("tcp://server:4001:me:s3cret", "tcp://server:***")]
    [InlineData("tcp://server:4001?auth=s3cret", "tcp://server:4001")]
    [InlineData("ws://gw/token=s3cret", "ws://gw")]
    [InlineData("ws://gw/ws/iqrfgd2;1;s3cret=", "ws://gw/ws/***")]
    [InlineData("wws://gw?tokn=s3cret", "wws://gw")]
    public void A_secret_is_masked_however_the_name_was_mistyped(string typed, string shown)
    {
        Assert.Equal(shown, ServerUrl.WithoutSecrets(typed));
        var endpoint = Rig.Opener.TryParse(typed);
        Assert.DoesNotContain("s3cret", $"{endpoint?.Name} {endpoint?.StoredName}");
    }

    [Theory]
    [InlineData("COM3:")]
    [InlineData(@"\\.\COM12")]
    [InlineData("/dev/serial/by-path/platform-usb@7e98-usb-0:1.2:1.0-port0")]
    [InlineData("./ports/a:b@c")]
    [InlineData("server:4001")]
    [InlineData("tcp://[::1]:4001")]
    [InlineData("mqtt://broker:1883?gateway=a&passwordVariable=KEY")]
    [InlineData(@"replay://C:\traces\me@site.pcapng")]
    public void A_name_with_no_secret_is_kept(string name) => Assert.Equal(name, Rig.Opener.Parse(name).Name);

    [Theory]
    [InlineData("sim://me:s3cret@dpa")]
    [InlineData("spi://me:s3cret@gw")]
    [InlineData("replay://me:s3cret@gw")]
    public void A_login_is_refused_unquoted_where_there_is_no_server(string name)
    {
        var error = Expect.Error(RadioErrorId.InvalidArgument, "takes no login", () => Rig.Opener.Parse(name));
        Assert.DoesNotContain("s3cret", error.ToString());
    }

    [Theory]
    [InlineData("server:4001")]
    [InlineData("sim:dpa")]
    [InlineData("tcp:/server:4001")]
    public void A_lost_scheme_is_not_put_down_to_the_protocol(string name) =>
        Expect.Error(RadioErrorId.InvalidArgument, "scheme and ://", () =>
            Rig.Opener.FamilyOf(Rig.Opener.Parse(name), null)
        );
}
