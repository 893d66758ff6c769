namespace RadioTools.Tests;

/// <summary>Layouts that are learned from the file, and directions that only the frames can settle.</summary>
public class ForeignLayoutTests
{
    private const string Request = "FF 02 05 50 05 E7 BD 03";
    private const string Ack = "FF 02 04 06 56 02 03";

    /// <summary>RADIOTOOLS_CAPTURE_ROUNDS asks for a longer run.</summary>
    private static readonly long Rounds = Values.AsInteger(
        Environment.GetEnvironmentVariable("RADIOTOOLS_CAPTURE_ROUNDS")
    ) ?? 1;

    public static TheoryData<string> Dialogues => [.. ForeignWriters.Dialogues.Keys];

    public static TheoryData<string> Exports => [.. ForeignWriters.Exports.Keys];

    public static TheoryData<string> Dumps => [.. ForeignWriters.Dumps.Keys];

    [Theory]
    [MemberData(nameof(Dialogues))]
    public void A_dialogue_comes_back_with_its_directions(string layout)
    {
        foreach (var traffic in Traffic())
        {
            Assert.Equal(Ways(traffic), Check(traffic, traffic.SelectMany(ForeignWriters.Dialogues[layout])).Ways);
        }
    }

    [Theory]
    [MemberData(nameof(Exports))]
    public void An_export_comes_back_with_no_complaint(string layout)
    {
        var (header, write) = ForeignWriters.Exports[layout];
        foreach (var traffic in Traffic())
        {
            var bytes = traffic.SelectMany(sent => sent.Bytes.Select(value => (sent.IsSent, Value: value)));
            var lines = bytes.Select((item, at) => write(at + 1, item.IsSent ? "TX" : "RX", item.Value));
            var imported = Check(traffic, lines.Prepend(header));
            Assert.Equal(Ways(traffic), imported.Ways);
            Assert.Empty(imported.Warnings);
        }
    }

    [Theory]
    [MemberData(nameof(Dumps))]
    public void A_dump_comes_back(string layout)
    {
        foreach (var traffic in Traffic())
        {
            Check(traffic, ForeignWriters.Dumps[layout]([.. traffic.SelectMany(sent => sent.Bytes)]));
        }
    }

    [Fact]
    public void A_retry_and_an_echo_are_real_repeats()
    {
        const string Exchange = $"TX {Request}\nRX {Request}\nRX {Ack}\nTX {Ack}\nRX {Ack}\n";
        Assert.Equal(12, Imported.Text($"{Exchange}{Exchange}TX {Request}\nTX retry: {Request}").Messages.Count);
    }

    [Fact]
    public void Rows_that_tell_a_frame_again_are_counted()
    {
        var imported = Imported.Text($"built frame {Request}\nTX {Request}\nbuilt frame {Ack}\nTX {Ack}");
        Assert.Equal(["Sent", "Sent"], imported.Ways);
        Assert.StartsWith("2 line(s)", Assert.Single(imported.Warnings));
    }

    [Fact]
    public void Bytes_around_a_spoilt_line_are_not_joined()
    {
        var imported = Imported.Text("RX 3C 44 52 06 3A 01 00 06\nRX 83 00 0G 0D 3C\nRX 03 FF FF 0D", "Dpa", "Cdc");
        Assert.Empty(imported.Messages);
    }

    [Fact]
    public void An_arrow_after_every_stamp_is_no_direction()
    {
        var traffic = RandomTraffic.Of("Avisaro", new(1));
        var imported = Check(traffic, traffic.Select(sent => $"10:15:01.120 -> {HexText.Format(sent.Bytes)}"));
        Assert.NotEqual("Sent", imported.Ways[1]);
    }

    [Fact]
    public void A_length_is_no_part_of_a_bare_message()
    {
        const string Log = "TX,6,00 00 06 03 FF FF\nRX,11,00 00 0A 80 00 00 00 40 17 70 01";
        Assert.Equal([6, 11], Imported.Text(Log, "Dpa", "Bare").Messages.Select(message => message.Bytes.Length));
    }

    [Fact]
    public void Bare_messages_show_which_port_is_the_hosts() =>
        Assert.Equal(
            ["Sent", "Received"],
            Imported.Text("[COM2] 00 00 06 03 FF FF\n[COM1] 00 00 06 83 00 00 00 44", "Dpa", "Bare").Ways
        );

    [Fact]
    public void Arrows_stand_where_the_host_may_have_played_the_modem()
    {
        const string Log = "< F1 40 02 02 00 E2 5E\n> F1 48 02 02 02 00 01 BE E8";
        Assert.Equal(["Received", "Sent"], Imported.Text(Log).Ways);
    }

    [Fact]
    public void The_frames_overrule_an_arrow() =>
        Assert.Equal(["Sent", "Received"], Imported.Text($"(<<) {Request}\n(>>) {Ack}").Ways);

    [Fact]
    public void A_bare_message_on_its_way_down_and_up_comes_once()
    {
        static string Write(string message) => $"write down: {message}\nwrite up: {message}\n";
        var log = Write("00 00 06 03 FF FF") + Write("00 00 07 03 FF FF");
        Assert.Equal(2, Imported.Text(log, "Dpa", "Bare").Messages.Count);
    }

    [Fact]
    public void Numbers_in_prose_are_no_bare_message() =>
        Expect.Error(RadioErrorId.InvalidFrame, "not a trace", () =>
            Imported.Text("The counters were 1 0 6 3 200 100 at noon", "Dpa", "Bare")
        );

    [Fact]
    public void A_banner_above_raw_bytes_is_no_damaged_frame()
    {
        var traffic = RandomTraffic.Of("Uart", new(1));
        var banner = "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2026.03.23 10:15:00 =~=~=~=~=~=~=~=~=~=~=~=\r\n".AsAscii();
        var imported = Imported.Of([.. banner, .. traffic.SelectMany(sent => sent.Bytes)]);
        Assert.Equal((traffic.Count, 0), (imported.Messages.Count, imported.Errors.Count));
    }

    [Fact]
    public void One_long_line_of_bracketed_bytes_is_read()
    {
        var line = string.Concat(Enumerable.Repeat("[ff][02][04][06][56][02][03]", 3000));
        Assert.Equal(3000, Imported.Text(line).Messages.Count);
    }

    [Fact]
    public void Zeros_in_other_data_are_no_frames_without_a_check()
    {
        var rows = string.Concat(Enumerable.Repeat("12 34 56 78 9A BC 81 00 00 00 00 DE F0 11 22 33\n", 9));
        Expect.Error(RadioErrorId.InvalidFrame, "no known family", () => Imported.Text(rows));
        Assert.Empty(Imported.Text(rows, "Avisaro").Messages);
    }

    [Fact]
    public void A_capture_of_frames_without_a_check_is_read() =>
        Assert.Equal(2, Imported.Text("TX 81 00 01 01 00 00\nRX 84 00 00 00 00").Messages.Count);

    [Fact]
    public void Unnamed_bits_are_no_characters()
    {
        static string Annotated(byte value) =>
            $"uart-1: Start bit\nuart-1: 0\nuart-1: 1\nuart-1: {value}\nuart-1: Stop bit";
        const string Frame = "FF 02 05 21 00 56 03 03";
        Assert.Equal([Frame], Imported.Text(string.Join("\n", HexText.Parse(Frame).Select(Annotated))).Frames);
    }

    [Fact]
    public void Calls_with_relative_times_are_read()
    {
        const string Call = @"     0.000104 write(3, ""\377\2\4\6V\2\3"", 7) = 7";
        Assert.Equal(
            ["Sent"],
            Imported.Text($"{Call}\n | 00000  {Ack}                              ....V..          |").Ways
        );
    }

    [Fact]
    public void A_field_that_spells_the_rows_above_it_is_no_second_frame()
    {
        static string Packet(string frame) => $"Data (7 bytes)\n\n0000  {frame}\n    Data: {frame.Replace(" ", "")}\n";
        Assert.Equal([Request, Ack, Ack], Imported.Text(Packet(Request) + Packet(Ack) + Packet(Ack)).Frames);
    }

    [Theory]
    [InlineData("1774260901120")]
    [InlineData("1774260901.12000")]
    [InlineData("20260323T10:15:01.12Z")]
    [InlineData("2026-03-23T12:15:01.120+02:00")]
    public void Other_stamps_are_read(string stamp) =>
        Assert.Equal(
            new DateTime(2026, 3, 23, 10, 15, 1, 120),
            Assert.Single(Imported.Text($"{stamp} TX {Ack}").Messages).UtcTime
        );

    [Fact]
    public void Rows_with_a_known_label_keep_their_own_times_and_bytes()
    {
        var imported = Imported.Text($"10:15:01.120 TX: {Request}\n10:15:01.340 TX: {Ack}\n10:15:02 TX: {Request}");
        Assert.Equal([Request, Ack, Request], imported.Frames);
        Assert.Equal([1120, 1340, 2000], imported.Messages.Select(message => Milliseconds(message.Time!.Value)));
    }

    private static int Milliseconds(DateTime time) => (time.Second * 1000) + time.Millisecond;

    private static IEnumerable<List<Transfer>> Traffic() =>
        Enumerable
            .Range(0, (int)Rounds * RandomTraffic.Framings.Length)
            .Select(seed => RandomTraffic.Of(RandomTraffic.Framings[seed % RandomTraffic.Framings.Length], new(seed)));

    private static List<string> Ways(List<Transfer> traffic) =>
        traffic.ConvertAll(transfer => transfer.IsSent ? "Sent" : "Received");

    private static Imported Check(List<Transfer> traffic, IEnumerable<string> lines)
    {
        var text = string.Join("\n", lines);
        var imported = Imported.Text(text);
        var frames = traffic.ConvertAll(transfer => HexText.Format(transfer.Bytes));
        var report = string.Join("\n", [.. imported.Errors, .. frames.Except(imported.Frames), text]);
        Assert.True(imported.Errors.Count == 0 && frames.SequenceEqual(imported.Frames), report);
        return imported;
    }
}
