using RadioTools.Avisaro;

namespace RadioTools.Tests;

public class AvisaroCardTests
{
    private static readonly byte[] Large = [.. Enumerable.Range(0, 3000).Select(at => (byte)(at * at / 7))];

    [Theory]
    [InlineData("", "")]
    [InlineData("", "ERR 33")]
    [InlineData("", "\r\n>")]
    [InlineData("", "ends in +")]
    [InlineData("", "+++\r\nWS 0\r\n#STOP1$ #")]
    [InlineData("split=1", "a+++b\r\n>#STOP1$ and more\r\n>")]
    [InlineData("lineEcho=true", "a+++b\r\n>#STOP1$ and more\r\n>")]
    public void A_file_comes_back_whatever_its_bytes(string link, string text)
    {
        using var rig = new Rig($"avisaro?{link}");
        var card = new AvisaroCard(rig.Avisaro);
        Run(rig, "OPEN 1 hello.txt");
        byte[][] files = [text.AsAscii(), [.. Large, .. text.AsAscii()]];
        foreach (var data in files)
        {
            var name = $"{data.Length}.bin";
            Assert.Equal(data.Length, card.Write(rig.Job, name, data).BytesSent);
            Assert.Equal(data, card.Read(rig.Job, name).Data);
        }

        Assert.Equal(("+++", "1"), (Run(rig, "STPSEQ?"), Run(rig, "OPEN?")));
        Assert.Empty(rig.Warnings);
    }

    [Theory]
    [InlineData("autorun.txt 17 2010/10/04 18:03:16 A", 17L)]
    [InlineData("logs 0 2010/10/04 18:03:16 D", null)]
    [InlineData("NO DISK", null)]
    public void Only_a_file_has_a_size(string answer, long? size) =>
        Assert.Equal(size, AvisaroTextCommands.FileSizeIn(answer));

    [Fact]
    public void A_full_card_fails_the_check_of_the_size()
    {
        using var rig = new Rig("avisaro");
        rig.Set(null, "FreeBytes", 100);
        var error = Assert.Throws<RadioException>(() => new AvisaroCard(rig.Avisaro).Write(rig.Job, "a.bin", Large));
        Assert.Contains("has 100 byte(s) on the card, and 3000 were sent", error.Message);
    }

    [Fact]
    public void Nothing_is_streamed_under_a_stop_sequence_that_was_not_kept()
    {
        using var rig = new Rig("avisaro?defect=IgnoresWrites");
        var error = Assert.Throws<RadioException>(() =>
            new AvisaroCard(rig.Avisaro).Write(rig.Job, "a.bin", "+++".AsAscii())
        );
        Assert.Equal((RadioErrorId.VerifyFailed, 0), (error.ErrorId, rig.Sent("NEW")));
    }

    [Fact]
    public void A_stopped_upload_leaves_the_module_as_it_was()
    {
        using var rig = new Rig("avisaro");
        byte[] data = [.. "+++mark".AsAscii(), .. Large];
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new AvisaroCard(rig.Avisaro).Write(rig.StoppedAt("mark"), "a.bin", data)
        );
        Assert.Equal(("+++", ""), (Run(rig, "STPSEQ?"), Run(rig, "OPEN?")));
    }

    [Theory]
    [InlineData("drop")]
    [InlineData("duplicate")]
    public void On_a_bad_link_a_download_is_whole_or_an_error(string fault)
    {
        using var rig = new Rig("avisaro");
        var card = new AvisaroCard(rig.Avisaro);
        card.Write(rig.Job, "a.bin", Large);
        rig.Fault(fault, 0.04);
        var whole = 0;
        for (var round = 0; round < 40; round++)
        {
            byte[]? data = null;
            if (Job.Succeeds(() => data = card.Read(rig.Job, "a.bin").Data))
            {
                Assert.Equal(Large, data);
                whole++;
            }
        }

        Assert.InRange(whole, 1, 39);
    }

    [Fact]
    public void A_stream_from_a_file_that_falls_silent_is_an_error()
    {
        using var rig = new Rig("avisaro");
        Run(rig, "OPEN 1 hello.txt");
        var job = rig.Job with { Frames = line => rig.Fault("silent", line.Contains("STREAM")) };
        var parts = new AvisaroSockets(rig.Avisaro).Receive(job, 1, 1000, null);
        Assert.Contains("broke off", Assert.Throws<RadioException>(() => parts.ToList()).Message);
    }

    private static string Run(Rig rig, string line) => rig.Avisaro.Terminal.Run(rig.Job, line);
}
