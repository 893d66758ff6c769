namespace RadioTools.Tests;

public class EndpointTests
{
    [Theory]
    [InlineData("COM4", "com4")]
    [InlineData("COM4", "COM4:")]
    [InlineData("COM12", @"\\.\com12")]
    [InlineData("tcp://Gateway.Example:4001", "TCP://gateway.example:4001")]
    [InlineData("tcp://localhost:4001", "tcp://127.0.0.1:4001/")]
    [InlineData("sim://dpa?id=hall", "sim://DPA?nodes=3&id=Hall")]
    [InlineData("replay://a.pcapng", "replay://logs/../a.pcapng")]
    public void Spellings_of_one_place_share_a_key(string first, string second)
    {
        var (one, other) = (Rig.Opener.Parse(first), Rig.Opener.Parse(second));
        Assert.Equal(one.Key, other.Key);
        Assert.Single(new HashSet<Endpoint> { one, other });
        Assert.True(one.IsSpelt(second));
        Assert.Equal(second, other.Name);
    }

    [Theory]
    [InlineData("COM4", "COM14")]
    [InlineData("/dev/radioA", "/dev/radioa")]
    [InlineData("tcp://localhost:4001", "tcp://localhost:4002")]
    [InlineData("sim://dpa?id=hall", "sim://dpa?id=yard")]
    [InlineData("sim://dpa?id=hall", "sim://wavecard?id=hall")]
    public void Other_places_have_other_keys(string first, string second) =>
        Assert.NotEqual(Rig.Opener.Parse(first), Rig.Opener.Parse(second));

    [SkippableFact]
    public void A_link_is_followed_as_it_stands_when_the_name_is_parsed()
    {
        Skip.IfNot(Libc.IsLinux);
        using var scratch = new Scratch();
        Endpoint LinkTo(string device)
        {
            File.WriteAllText(scratch[device], "");
            File.Delete(scratch["radio"]);
            File.CreateSymbolicLink(scratch["radio"], device);
            return Rig.Opener.Parse(scratch["radio"]);
        }

        var (before, after) = (LinkTo("ttyUSB0"), LinkTo("ttyUSB1"));
        Assert.Equal(Rig.Opener.Parse(scratch["ttyUSB0"]), before);
        Assert.Equal(Rig.Opener.Parse(scratch["ttyUSB1"]), after);
        Assert.NotEqual(before, after);
    }
}
