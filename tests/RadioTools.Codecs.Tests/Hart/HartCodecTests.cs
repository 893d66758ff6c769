using RadioTools.Hart;

namespace RadioTools.Tests;

public class HartCodecTests
{
    /// <summary>The vectors' names of fields, and ours.</summary>
    private static readonly Dictionary<string, string> Fields = new()
    {
        ["masterType"] = "MasterType",
        ["inactivityCloseTimer"] = "IdleMs",
        ["expandedDeviceType"] = "DeviceType",
        ["hartUnivRev"] = "HartRevision",
        ["deviceRev"] = "DeviceRevision",
        ["softwareRev"] = "SoftwareRevision",
        ["flags"] = "Flags",
        ["manufacturerId"] = "Manufacturer",
        ["deviceProfile"] = "Profile",
        ["tag"] = "Tag",
    };

    [SkippableFact]
    public void Every_published_message_has_its_stated_values()
    {
        foreach (var vector in Decoding.Vectors("hart-ip"))
        {
            var frame = ReadInPieces(vector.Hex());
            var stated = vector.GetProperty("expect");
            void Check(string name, object? actual) => Assert.Equal(stated.Text(name) ?? "", Values.Format(actual));

            Assert.Null(frame.Fault);
            Check("messageType", frame.MessageType);
            Check("messageId", frame.MessageId);
            Check("sequence", frame.Sequence);
            Check(stated.Member("commandNumber") is null ? "command" : "commandNumber", frame.Command);
            Check("responseCode", frame.ResponseCode);
            Check("deviceStatus", frame.DeviceStatus);
            foreach (var (theirs, ours) in Fields.Where(pair => stated.Member(pair.Key) is not null))
            {
                Check(theirs, frame.Layout.Get(frame.Data, ours));
            }

            Assert.Equal(frame.Bytes, frame.GetFields().SelectMany(field => field.Raw));
            if (frame.Pdu is { } pdu)
            {
                Assert.Equal(frame.Bytes.Slice(HartCodec.HeaderSize), HartCodec.Body(pdu));
            }
        }
    }

    [SkippableFact]
    public void Every_published_variable_has_its_stated_value_unit_and_time()
    {
        string[] dynamic = ["pv", "sv", "tv", "qv"];
        var checkedCount = 0;
        foreach (var vector in Decoding.Vectors("hart-ip"))
        {
            var frame = ReadInPieces(vector.Hex());
            var stated = vector.GetProperty("expect");
            foreach (var (place, variable) in (frame.Variables ?? Enumerable.Empty<HartVariable>()).Index())
            {
                var name = frame.Command == 9 ? $"slot{place}" : dynamic[place];
                var value = stated.GetProperty(frame.Command == 9 ? $"{name}DeviceVarValue" : name).GetDouble();
                Assert.Equal(value, variable.Value!.Value, tolerance: Math.Abs(value) * 1e-5);
                Assert.Equal(stated.GetProperty($"{name}Units").GetInt32(), variable.UnitCode);
                Assert.Equal(
                    stated.Text("timeStamp"),
                    variable.Stamp?.ToString(@"hh\:mm\:ss\.fff", CultureInfo.InvariantCulture)
                );
                checkedCount++;
            }
        }

        Assert.Equal(18, checkedCount);
    }

    [Theory]
    [InlineData("02 40 20 42 02 00 00 C0", 32.5, "°C", "Good", null)]
    [InlineData("05 5A 8B 43 11 00 00 60", 145.0, "ppm", "Poor", "High")]
    [InlineData("06 FA FA 43 11 00 00 00", 145.0, null, "Bad", null)]
    [InlineData("63 00 FA 7F A0 00 00 30", null, null, "Bad", "Constant")]
    public void A_slot_has_a_value_a_unit_and_a_status(
        string slot,
        double? value,
        string? unit,
        string status,
        string? limit
    )
    {
        var variable = Assert.Single(HartVariables.InSlots(HexText.Parse(slot), null));
        Assert.Equal((value, unit, status, limit), (variable.Value, variable.Unit, variable.Status, variable.Limit));
    }

    [Theory]
    [InlineData("01 01 03", "less than a header")]
    [InlineData("48 54 54 50 2F 31 2E 31", "starts no HART-IP header")]
    [InlineData("01 01 03 00 00 01 00 20 06", "says 32 bytes, and 9 came")]
    [InlineData("01 01 03 00 00 01 00 08", "no HART frame")]
    [InlineData("01 01 00 00 00 01 00 09 01", "do not open a session")]
    [InlineData("01 01 03 00 00 01 00 0F 06 80 00 02 40 00 00", "check byte")]
    [InlineData("01 01 03 00 00 01 00 0F 06 80 00 18 00 00 9E", "byte count is 24")]
    [InlineData("01 01 03 00 00 01 00 0F 06 80 09 02 00 00 8D", "no answer to command 9")]
    public void A_malformed_message_names_its_fault_and_gives_no_value(string hex, string fault)
    {
        var frame = new HartFrame(HexText.Parse(hex));
        Assert.Contains(fault, frame.Fault);
        Assert.Null(frame.Variables);
    }

    [Fact]
    public void A_refusal_of_command_77_may_count_more_bytes_than_it_has() =>
        Assert.Equal(35, HartPdu.Read(HexText.Parse("86 B9 81 00 00 02 4D 0E 23 00")).Pdu?.Code);

    private static HartFrame ReadInPieces(byte[] message)
    {
        var codec = new HartCodec("");
        var decoder = codec.CreateDecoder(Way.Unknown)!;
        List<byte[]> frames = [];
        decoder.FrameFound = frames.Add;
        decoder.Feed([0x55, .. message, 0xAA, .. message]);
        foreach (var piece in message.InGroupsOf(1))
        {
            decoder.Feed(piece);
            decoder.Recover();
        }

        Assert.Equal([message, message, message], frames);
        return (HartFrame)codec.Read(message, Way.Unknown);
    }
}
