namespace RadioTools.Tests;

/// <summary>What the real programs wrote of one conversation with a Wavecard, and of one on an IQRF bus.</summary>
public class CaptureSampleTests
{
    private static readonly Imported Raw = Imported.Sample("raw.bin");

    [Fact]
    public void The_raw_capture_is_six_frames()
    {
        Assert.Equal([16, 7, 8, 7, 104, 7], Raw.Messages.Select(message => message.Bytes.Length));
        Assert.Empty(Raw.Warnings);
    }

    [Theory]
    [InlineData("hexdump.log")]
    [InlineData("hexdump-canonical.log")]
    [InlineData("od-x.log")]
    [InlineData("od-x1z.log")]
    [InlineData("od-x1c.log")]
    [InlineData("od-octal.log")]
    [InlineData("xxd.log")]
    [InlineData("xxd-e.log")]
    [InlineData("xxd-i.log")]
    [InlineData("format-hex.log")]
    public void A_dump_gives_the_frames_and_no_complaint(string name)
    {
        var imported = Imported.Sample(name);
        Assert.Empty(imported.Errors.Concat(imported.Warnings));
        Assert.Equal(Raw.Frames, imported.Frames);
    }

    [Theory]
    [InlineData("socat-xv.log")]
    [InlineData("ser2net.log")]
    [InlineData("jpnevulator.log")]
    [InlineData("follow-stream.log")]
    [InlineData("packets.log")]
    [InlineData("strace.log")]
    public void A_sniffer_gives_the_frames_and_their_directions(string name)
    {
        var imported = Imported.Sample(name);
        Assert.Empty(imported.Errors);
        Assert.Equal(Raw.Frames, imported.Frames);
        Assert.Equal(["Sent", "Received", "Received", "Sent", "Received", "Sent"], imported.Ways);
    }

    [Fact]
    public void An_analysers_transfers_give_the_messages_without_the_polls() =>
        Assert.Equal(
            ["Sent Request LEDR.Pulse", "Received Response LEDR.Pulse"],
            Imported.Sample("sigrok-spi.log").Messages.Select(message => $"{message.Way} {message.Kind} {message.Name}")
        );
}
