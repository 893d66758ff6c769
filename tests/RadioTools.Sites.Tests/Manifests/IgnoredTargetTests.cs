namespace RadioTools.Tests;

/// <summary>Ignored columns that may say which device a row is for.</summary>
public class IgnoredTargetTests
{
    [Theory]
    [InlineData("dpa", "ID", "3", "Node")]
    [InlineData("dpa", "Nr", "3", "Node")]
    [InlineData("dpa", "Floor,Room", ",12", "Node")]
    [InlineData("wavecard", "Zähler", "3", "Address")]
    [InlineData("dpa", "Sensor node", "3", "Node")]
    [InlineData("dpa", "Sensor node", "hall", "Node")]
    [InlineData("dpa", "TargetNode", "third", "Node")]
    [InlineData("dpa", "sensornode", "3", "Node")]
    [InlineData("dpa", "Mesh NADR (hex)", "0A", "Node")]
    [InlineData("dpa", "Network address", "0x0A", "Node")]
    [InlineData("dpa", "Logical addr.", "#3", "Node")]
    [InlineData("dpa", "Adresa", "3", "Node")]
    [InlineData("dpa", "Číslo uzlu", "3", "Node")]
    [InlineData("dpa", "Sensor", "N12", "Node")]
    [InlineData("dpa", "Device ID", "1-5", "Node")]
    [InlineData("dpa", "Target", "3.0", "Node")]
    [InlineData("dpa", "Sensor MID", "8100A003", "Node")]
    [InlineData("dpa", "Module ID", "8100A003", "Node")]
    [InlineData("dpa", "QR label", "Lod727Kb2fTzV9wqXa31HmPuY5eNs8RcDg", "Node")]
    [InlineData("dpa", "Node,Sensor node", ",3", "Node")]
    [InlineData("dpa", "Node,Node No", ",3", "Node")]
    [InlineData("wavecard", "Remote address", "051606304044", "Address")]
    [InlineData("wavecard", "Water meter", "00278-04-03146635", "Address")]
    [InlineData("wavecard", "Meter No", "5.16E+10", "Address")]
    [InlineData("wavecard", "Address,Sensor address", ",51606304044", "Address")]
    public void A_row_never_falls_back_to_the_radio_on_the_cable(string radio, string header, string cells, string real)
    {
        var sheet = $"Port,{header}\nsim://{radio},{cells}";
        var error = Expect.Error(RadioErrorId.InvalidManifest, "radio on the cable", () => Reader().ReadText(sheet));
        Assert.Contains($"column {real}", error.Message);

        var piped = $"Port,{header}".Split(',').Zip($"sim://{radio},{cells}".Split(',').Cast<object?>());
        Expect.Error(RadioErrorId.InvalidManifest, "radio on the cable", () => Reader().Read([new(1, [.. piped])]));
    }

    [Theory]
    [InlineData("dpa", "Node,Floor,Room,Serial No,Asset ID,Post code", "0,2,12,77,5,11000")]
    [InlineData("dpa", "Sensor node", "")]
    [InlineData("dpa", "Node,Sensor node", "0,3")]
    [InlineData("dpa", "Node,Parent node,Postal address", "4,3,12")]
    [InlineData("dpa", "Identity,Sensor node", "8100A000,3")]
    [InlineData("dpa", "# Sensor node", "3")]
    [InlineData("wavecard", "Identity,MAC address", "011804C00001,00-11-22-33-44-55")]
    [InlineData("wavecard", "Address,Old meter", "051606304044,051606304045")]
    [InlineData("avisaro", "Sensor node", "3")]
    public void A_note_is_ignored_where_the_target_is_plain(string radio, string header, string cells) =>
        Assert.Single(Reader().ReadText($"Port,{header}\nsim://{radio},{cells}"));

    private static Manifest Reader() =>
        new(Rig.Opener, new Profiles(_ => []), ".", new() { IgnoresUnknownColumns = true });
}
