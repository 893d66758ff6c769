using static RadioTools.Effect;

namespace RadioTools.Dpa;

/// <summary>The predefined FRC commands and those of the standards.</summary>
internal static class DpaFrcCommands
{
    /// <summary>The RAM address at which a response's data lies.</summary>
    public const int ResponseBuffer = 0x04A0;

    /// <summary>A defect: a memory read plus 1 also runs the request of the last acknowledged broadcast again.</summary>
    public static readonly DpaFeature Plus1RepeatsBroadcast = new(402, 402);

    public static readonly DpaFrcCommand[] All = [.. Predefined(), .. MemoryReads(), .. OfStandards()];

    public static int Bits(int command, int? version) =>
        command switch
        {
            < 0x80 => 2,
            < 0xE0 => 8,
            < 0xF8 => 16,
            _ => DpaFeature.FourByteFrc.IsIn(version) ? 32 : 16,
        };

    public static DpaFrcCommand Numbered(int number, byte[] userData, int? version) =>
        Array.Find(All, row =>
            row.Number == number
            && row.IsIn(version)
            && (row.Standard is null || row.Standard == userData.FirstOrDefault())
            && !(number == 0 && userData.Any(value => value != 0) && row.Name == "Ping")
        ) ?? new($"0x{number:X2}", number, Acts, Layout.Raw);

    /// <summary>The request that an acknowledged broadcast or a memory read runs on each node.</summary>
    public static DpaRequest? Embedded(int command, byte[] userData)
    {
        if (command is 0x02 or 0x81)
        {
            return userData.Length >= 5 && userData[0] >= 5 && userData[0] <= userData.Length
                ? DpaCodec.ReadRequest([0xFF, 0, .. userData.Slice(1, userData[0] - 1)], null)
                : null;
        }

        var at = command switch
        {
            0x82 or 0x83 => 2,
            0xF8 or 0xFA => 4,
            0x05 => 7,
            _ => int.MaxValue - 3,
        };
        byte[] Request() =>
            [0xFF, 0, userData[at], userData[at + 1], 0xFF, 0xFF, .. userData.Slice(at + 3, userData[at + 2])];
        var isWhole = userData.Length >= at + 3 && userData.Length >= at + 3 + userData[at + 2];
        return isWhole ? DpaCodec.ReadRequest(Request(), null) : null;
    }

    // csharpier-ignore
    private static DpaFrcCommand[] Predefined()
    {
        var zero = Field.Reserved(1);
        var request = DpaFields.Request(5, 30, DpaBatch.Entry).Means("What each node runs.");
        var disable = Field.Flag("Disable").Or(false).Means("Also stops the nodes from prebonding others.");
        var asked = Field.Byte("Command").Means("The number of the FRC command in question.");
        Field[] none = [Field.Reserved(2)];
        Field[] test =
        [
            DpaFields.Channel("Channel").Means("The channel to listen on."),
            Field.Byte("RxFilter").Taking("0 to 64, or 255")
                .Means("The filter that a signal must pass; 255 repeats the last result."),
        ];
        return
        [
            Row("Ping", 0x00, Reads, none).Does("Tells which nodes answer.").Giving(FirstBit),
            Row("Prebonding", 0x00, Sets, [disable, zero]).Does("Tells which nodes have prebonded a new one.")
                .In(DpaFeature.PrebondingFrc).Giving(SecondBit),
            Row("UartSpiData", 0x01, Reads, none).Does("Tells which nodes have data waiting on their UART or SPI.")
                .Also("UartOrSpiDataAvailable").In(DpaFeature.SerialDataFrc).Giving(SecondBit),
            Row("AcknowledgedBroadcastBits", 0x02, Acts, [request])
                .Does("Runs one request on the nodes, and tells which of them got it.")
                .Also("AcknowledgedBroadcast").Giving(FirstBit),
            Row("PrebondedAlive", 0x03, Reads, [Seed, zero]).Does("Lists the prebonded nodes by virtual address.")
                .In(DpaFeature.SmartConnect).ForPrebonded().Giving(_ => true),
            Row("SupplyVoltage", 0x04, Reads, none)
                .Does("Grades each node's supply: 1 is below 2.97 V, 2 below 3.39 V, and 3 higher.")
                .In(DpaFeature.SupplyVoltageFrc),
            Row("Temperature", 0x80, Reads, none).Does("Reads each transceiver's thermometer, in whole degrees.")
                .Also("ReadTemperature").Giving(WholeDegrees, "°C"),
            Row("AcknowledgedBroadcastBytes", 0x81, Acts, [request])
                .Does("Runs one request on the nodes, and collects a byte from each: its temperature, as a rule."),
            Row("ResponseTime", 0x84, Reads, [asked, zero])
                .Does("Tells how long each node's handler needs for an FRC command.")
                .Also("FrcResponseTime") with { Decode = ResponseTime, Unit = "ms" },
            Row("TestRfSignal", 0x85, Reads, test).Does("Counts the signals that each node hears on a channel.")
                .In(DpaFeature.RfTestFrc).Giving(raw => DpaUnits.SignalCount((int)raw)),
        ];
    }

    // csharpier-ignore
    private static DpaFrcCommand[] MemoryReads()
    {
        var zero = Field.Reserved(1);
        var offset = Field.Byte("Offset").Or(0).Means("How many of the prebonded nodes to skip.");
        var addOne = Field.Flag("AddOne").Or(false).Means("Adds 1 on the air, so that 0 differs from no answer.");
        Field[] read =
        [
            Field.Word("Address").Or(ResponseBuffer).Means("Where to read. The default is the request's response."),
            DpaFields.MemoryReadRequest,
        ];
        Field[] comparison =
        [
            Field.Byte("Flags").Taking("0 or 1").Means("0 asks for exactly the value, and 1 for at least the value."),
            Field.Word("Value").Means("What the two bytes are compared with."),
        ];
        return
        [
            Row("PrebondedMemoryCompare", 0x05, Reads, [Seed, zero, .. comparison, .. read])
                .Does("Compares two bytes of each prebonded node: 1 is not met, 2 met, and 3 a DPA that is too old.")
                .In(DpaFeature.PrebondedCompareFrc).ForPrebonded(),
            Row("MemoryRead", 0x82, Reads, read)
                .Does("Runs a request on each node and reads a byte of its RAM. A zero looks like no answer."),
            Row("MemoryReadPlus1", 0x83, Reads, read)
                .Does("Runs a request on each node and reads a byte of its RAM. A 255 looks like no answer.")
                .Giving(raw => raw - 1),
            Row("PrebondedMemoryRead4BPlus1", 0xF8, Reads, [Seed, offset, .. read])
                .Does("Runs a request on prebonded nodes and reads four bytes, such as the module id.")
                .In(DpaFeature.SmartConnect).ForPrebonded().Giving(raw => raw - 1),
            Row("MemoryRead4B", 0xFA, Reads, [addOne, zero, .. read])
                .Does("Runs a request on each node and reads four bytes of its RAM.")
                .In(DpaFeature.MemoryRead4BFrc) with { Decode = FourBytes },
        ];
    }

    // csharpier-ignore
    private static DpaFrcCommand[] OfStandards()
    {
        var zero = Field.Reserved(1);
        var light = Naming(DpaPeripheral.Light);
        var dali = Field.BigWord("Command").Means("The DALI command: an address byte, then a command byte.");
        Field[] legacy = [Naming(DpaPeripheral.LegacyLight), Field.Byte("Index", 0, 31).Or(0).Means("Which light.")];
        return
        [
            Sensor("SensorBits", 0x10).Does("Reads two bits of a standard sensor from each node."),
            Sensor("SensorByte", 0x90).Does("Reads a standard sensor from each node in one byte, coarsely for some."),
            Sensor("Sensor2Bytes", 0xE0).Does("Reads a two-byte standard sensor from each node."),
            Sensor("Sensor4Bytes", 0xF9).Does("Reads a four-byte standard sensor from each node.")
                .In(DpaFeature.FourByteFrc),
            Row("LightOnOff", 0x10, Reads, legacy).Does("Tells whether a light of the older standard is on.")
                .Of(DpaPeripheral.LegacyLight),
            Row("LightAlarm", 0x11, Reads, legacy).Does("Tells whether a light of the older standard has an alarm.")
                .Of(DpaPeripheral.LegacyLight),
            Row("LightCommand", 0xE0, Acts, [light, dali, zero])
                .Does("Sends a DALI command at each node, and collects the answers.")
                .Of(DpaPeripheral.Light).Giving(DaliAnswer),
            Row("LightVoltage", 0xE1, Reads, [light, zero]).Does("Reads each node's 0-10 V output.")
                .Of(DpaPeripheral.Light).Giving(LightVolts, "V"),
        ];
    }

    private static Field Seed =>
        Field.Byte("Seed", 1, 255).Means("What prebonded nodes derive their virtual addresses from.");

    private static DpaFrcCommand Row(string name, int number, Effect effect, Field[] userData) =>
        new(name, number, effect, new Layout(userData));

    /// <summary>A standard's user data starts with its peripheral number.</summary>
    private static Field Naming(DpaPeripheral standard) => Field.Reserved(1).Or(new[] { (byte)standard });

    private static DpaFrcCommand Sensor(string name, int number)
    {
        var quantity = Field.Byte("Quantity") with
        {
            Write = value => [(byte)DpaSensorTypes.Named(value).Code],
            Choices = Array.ConvertAll(DpaSensorTypes.All, type => type.Quantity),
            Form = "a quantity such as Temperature, or its number; 0 is any",
            Description = "What to read. It decides the results' unit.",
        };
        var index = Field
            .Byte("Index")
            .Or(0)
            .Means("Which sensor of that quantity, 0 to 31. Bits 5 to 7 pick part of it.");
        Field[] userData = [Naming(DpaPeripheral.Sensor), quantity, index, DpaFields.SleepAfterFrc];
        var row = Row(name, number, Reads, userData).Of(DpaPeripheral.Sensor);
        return row with { Decode = (raw, data, version) => SensorValue(raw, data, Bits(number, version)) };
    }

    private static (object? Value, string? Unit) SensorValue(long raw, byte[] userData, int bits)
    {
        if (userData is not [_, > 0 and var code, ..])
        {
            // With no quantity named, the scale is not known.
            return (bits == 2 || raw >= DpaSensorType.FrcReserved ? raw : null, null);
        }

        var type = DpaSensorTypes.Of(code);
        return (type.FromFrc(raw, bits), type.IsScaleUnknown ? null : type.Unit);
    }

    private static (object? Value, string? Unit) ResponseTime(long raw, byte[] userData, int? version) =>
        (raw == 0xFF ? null : DpaTiming.FrcResponseTimeMs((int)raw, version), "ms");

    private static (object? Value, string? Unit) FourBytes(long raw, byte[] userData, int? version) =>
        (userData is [1, ..] ? raw - 1 : raw, null);

    private static object? FirstBit(long raw) => (raw & 1) != 0;

    private static object? SecondBit(long raw) => (raw & 2) != 0;

    private static object? WholeDegrees(long raw) =>
        raw switch
        {
            0x7F => 0.0,
            0x80 => null,
            _ => (double)(sbyte)raw,
        };

    private static object? DaliAnswer(long raw) =>
        raw < DpaSensorType.FrcReserved ? null : DpaDaliAnswer.FromFrc((int)raw & 0xFF, (int)raw >> 8);

    private static object? LightVolts(long raw) =>
        raw < DpaSensorType.FrcReserved ? null : (short)(raw ^ 0x8000) / 1000.0;
}
