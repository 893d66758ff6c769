namespace RadioTools.Tests;

public class MisplacedSecretTests
{
    [Theory]
    [InlineData("ws://gw/ws&token=iqrfgd2;1;s3cret=", "ws://gw/ws")]
    [InlineData("ws://gw/ws;token=iqrfgd2;1;s3cret=", "ws://gw/ws")]
    [InlineData("mqtt://b?gateway=a?password=s3cret", "mqtt://b?gateway=a")]
    public void A_secret_behind_the_wrong_separator_is_cut_from_the_name(string name, string shown)
    {
        var endpoint = Rig.Opener.ParseAndCheck(name);
        Assert.Equal(shown, endpoint.StoredName);
        Assert.Contains("s3cret", endpoint.Login.Token ?? endpoint.Login.Password);
    }

    [Theory]
    [InlineData("ws://gw?iqrfgd2;1;s3cret=")]
    [InlineData("ws://gw?token:iqrfgd2;1;s3cret=")]
    [InlineData("mqtt://b?user=me&password=a&s3cret")]
    public void A_secret_that_stands_as_an_option_is_refused_and_not_quoted(string name)
    {
        var error = Expect.Error(RadioErrorId.InvalidArgument, "key=value", () => Rig.Opener.ParseAndCheck(name));
        Assert.DoesNotContain("s3cret", $"{error} {ServerUrl.WithoutSecrets(name)}");
    }
}
