namespace RadioTools.Tests;

public class CaptureTests
{
    private const string Ack = "FF 02 04 06 56 02 03";
    private const string Request = "01.00.06.03.ff.ff";
    private const string Confirmation = "01.00.06.03.ff.ff.ff.2b.01.04.01";
    private const string Response = "01.00.06.83.00.00.00.40";

    private const string Answer = $$"""
        {
          "mType": "iqrfRaw",
          "data": {
            "rsp": { "rData": "{{Response}}" },
            "raw": [ {
              "request": "{{Request}}",
              "requestTs": "2026-03-02T10:15:01.100+02:00",
              "confirmation": "{{Confirmation}}",
              "confirmationTs": "2026-03-02T10:15:01.200+02:00",
              "response": "{{Response}}",
              "responseTs": "2026-03-02T10:15:01.300+02:00"
            } ],
            "status": 0
          }
        }
        """;

    [Theory]
    [InlineData("\n")]
    [InlineData("")]
    public void A_json_answer_gives_each_step_once_with_its_time(string lineEnd)
    {
        var question = $"{{\"mType\":\"iqrfRaw\",\"data\":{{\"req\":{{\"rData\":\"{Request}\"}}}}}}";
        var answer = Answer.ReplaceLineEndings(lineEnd);
        var messages = Imported.Text($"{answer}\n{question}\n{answer}").Messages;
        string[] steps = ["Request", "Confirmation", "Response"];
        Assert.Equal([.. steps, .. steps], messages.Select(message => message.Kind));
        Assert.Equal(new DateTime(2026, 3, 2, 8, 15, 1, 300), messages[2].UtcTime);
    }

    [Fact]
    public void A_request_that_the_gateway_turned_away_was_not_sent() =>
        Assert.Equal(3, Imported.Text($"{Answer}\n{Answer.Replace("\"status\": 0", "\"status\": -8")}").Messages.Count);

    [Fact]
    public void A_request_that_never_reached_the_wire_is_left_out()
    {
        const string Question = """{"mType":"iqrfRaw","data":{"req":{"rData":"02.00.07.03.ff.ff"}}}""";
        Assert.Single(Imported.Text($"Incoming message: {Question}\nSending to IQRF SPI:\n{Request}").Messages);
    }

    [Fact]
    public void Zeros_in_a_message_are_no_frame_of_another_family() =>
        Assert.Equal("LEDR.On", Assert.Single(Imported.Text("RX 01.00.06.81.00.00.00.00").Messages).Name);

    [Fact]
    public void A_damaged_frame_is_no_bare_message() =>
        Assert.Empty(Imported.Text("TX 7E 00 00 06 03 FF FF 00 7E", "Dpa").Messages);

    [Theory]
    [InlineData("TX: [FF][02][04][06][56][02][03]", "Sent")]
    [InlineData("RX <FF><02><04><06><56><02><03>", "Received")]
    [InlineData("TX $FF $02 $04 $06 $56 $02 $03", "Sent")]
    [InlineData("TX FFh 02h 04h 06h 56h 02h 03h", "Sent")]
    [InlineData(@"TX b'\xff\x02\x04\x06V\x02\x03'", "Sent")]
    [InlineData($"│00000000│ {Ack}    ┊        │×•••V•• ┊        │", "Unknown")]
    [InlineData($$"""{"dir":"tx","data":"{{Ack}}"}""", "Sent")]
    [InlineData($"10:15:01 COM3 {Ack}", "Unknown")]
    [InlineData("FF0204  06560203", "Unknown")]
    [InlineData("Started\nFF 02 04\nWaiting\n06 56 02 03", "Unknown")]
    [InlineData("> 0xff\n> 0x02\n> 0x04\n> 0x06\n> 0x56\n> 0x02\n> 0x03", "Sent")]
    [InlineData(
        $"1  0.0000  app.exe  IRP_MJ_READ  Serial0  Length 64\n1  0.0001  SUCCESS  Length 7: {Ack}",
        "Received"
    )]
    public void Other_spellings_are_read(string log, string way)
    {
        var imported = Imported.Text(log);
        Assert.Equal((Ack, way), (Assert.Single(imported.Frames), imported.Ways[0]));
        Assert.Empty(imported.Errors);
    }

    [Theory]
    [InlineData("00.00.00.00.00.00", 1)]
    [InlineData(Response, 2)]
    public void The_row_after_a_full_one_is_a_tail_unless_it_is_a_known_message(string row, int count)
    {
        const string Full = "01.00.05.80.00.00.00.40.01.02.03.04.05.06.07.08";
        Assert.Equal(count, Imported.Text($"RX:\n{Full}\n{row}").Messages.Count);
    }

    [Fact]
    public void A_repeat_in_one_layer_stays()
    {
        var once = $"Sent to DPA interface:\n{Request}\nSending to IQRF SPI:\n{Request}\n";
        Assert.Equal(3, Imported.Text(once + once + once).Messages.Count);
    }

    [Fact]
    public void A_datagram_for_the_gateway_is_no_message()
    {
        var datagram = $"22.03.00.00.00.00.01.00.06.{Request}.12.34";
        var imported = Imported.Text($"Received from UDP:\n{datagram}\nSending to IQRF SPI:\n{Request}");
        Assert.Single(imported.Messages);
        Assert.StartsWith("1 line(s)", Assert.Single(imported.Warnings));
    }

    [Fact]
    public void A_dump_without_frames_is_not_taken_for_a_bare_message()
    {
        const string Dump = "00000000: 0100 0603 ffff 0100 0683 0000 0040       .............@";
        Assert.Empty(Imported.Text(Dump, "Dpa").Messages);
    }

    [Fact]
    public void Lines_that_gave_nothing_are_counted()
    {
        var imported = Imported.Text(
            $"port opened, at last\nTX: {Ack}\nRX: DE AD BE EF\nRX: FF 0G 04\nRX: {Ack}\nthe end"
        );
        Assert.Equal(2, imported.Messages.Count);
        Assert.Contains("4 line(s) of capture could not be used. The first is line 1.", imported.Warnings);
        Assert.Contains("line 4", Assert.Single(imported.Errors));
    }

    [Fact]
    public void A_call_that_is_cut_short_says_how_to_trace()
    {
        const string Whole = @"write(3, ""\377\2\4\6V\2\3"", 7) = 7";
        const string Cut = @"read(3, ""\377\2\4\6""..., 64) = 7";
        const string Refused = @"write(3, ""\377\2\4\6V\2\3"", 7) = -1 EAGAIN (Resource temporarily unavailable)";
        var imported = Imported.Text($"{Refused}\n{Whole}\n{Cut}\n{Whole.Replace("(3", "(1")}");
        Assert.Single(imported.Messages);
        Assert.Contains("-s 4096", Assert.Single(imported.Errors));
    }

    [Fact]
    public void A_table_that_a_spreadsheet_quoted_is_read()
    {
        var rows = Ack.Split(' ').Select(pair => $"\"0.1\",\"0x{pair}\",\"\",\"\"");
        var table = string.Join("\r\n", rows.Prepend("\"Time [s]\",\"Value\",\"Parity Error\",\"Framing Error\""));
        Assert.Equal([Ack], Imported.Text(table).Frames);
    }

    [Fact]
    public void Colours_and_hard_spaces_do_not_hide_a_call()
    {
        const string Call = @"write(3, ""\377\2\4\6V\2\3"", 7) = 7";
        Assert.Equal(
            3,
            Imported.Text($"{Call}\n\u001B[32m{Call}\u001B[0m\n{Call.Replace(' ', '\u00A0')}").Messages.Count
        );
    }

    [Fact]
    public void A_star_stands_for_real_repeats()
    {
        const string Row = "ff 02 05 21 00 56 03 03 ff 02 05 21 00 56 03 03";
        Assert.Equal(9, Imported.Text($"0000000 {Row}\n*\n0000100 {Row[..23]}\n0000110").Messages.Count);
    }

    [Fact]
    public void One_long_line_of_hex_is_read() =>
        Assert.Equal(5000, Imported.Text(string.Concat(Enumerable.Repeat("ff020406560203", 5000))).Messages.Count);

    [Fact]
    public void Random_bytes_are_no_trace()
    {
        var noise = new byte[20000];
        new Random(1).NextBytes(noise);
        Expect.Error(RadioErrorId.InvalidFrame, "not a trace", () => Imported.Of(noise));
    }

    [Theory]
    [InlineData("10/23/2019 10:15:01", "2019-10-23")]
    [InlineData("23/10/2019 10:15:01", "2019-10-23")]
    [InlineData("10-23-2019 10:15:01", "2019-10-23")]
    [InlineData("10/23/19 10:15:01", "2019-10-23")]
    [InlineData("4/4/2019 10:15:01", "2019-04-04")]
    [InlineData("02.03.2026 10:15:01", "2026-03-02")]
    [InlineData("23-Oct-2019 10:15:01", "2019-10-23")]
    [InlineData("Wed Oct 23 10:15:01 2019", "2019-10-23")]
    [InlineData("Oct 23 10:15:01", "2025-10-23")]
    [InlineData("3/2/2026 10:15:01", "2026-06-15")]
    public void A_date_is_read_where_it_can_be_read_only_one_way(string stamp, string date) =>
        Assert.Equal(
            DateTime.Parse($"{date} 10:15:01", CultureInfo.InvariantCulture),
            Assert.Single(Imported.Text($"{stamp} TX: {Ack}").Messages).Time
        );

    [Fact]
    public void A_later_date_settles_an_earlier_one()
    {
        var messages = Imported.Text($"10/12/2019 10:15:01 TX: {Ack}\n10/13/2019 10:15:01 TX: {Ack}").Messages;
        Assert.Equal(new DateTime(2019, 10, 12, 10, 15, 1), messages[0].Time);
    }

    [Fact]
    public void The_first_message_comes_without_reading_a_long_file()
    {
        var file = new MemoryStream(string.Concat(Enumerable.Repeat($"TX: {Ack}\n", 100000)).AsAscii());
        _ = Catalog.Trace("capture").Read(Job.None, file, Imported.Day).First();
        Assert.InRange(file.Position, 1, file.Length / 10);
    }
}
