namespace RadioTools.Dpa;

/// <summary>The fields of DPA's embedded peripherals.</summary>
internal static partial class DpaFields
{
    /// <summary>In place of a read timeout: nothing is to be read.</summary>
    public const byte NoReading = 0xFF;

    /// <summary>In place of a port: the step is a delay.</summary>
    public const byte IoDelay = 0xFF;

    private const int KeySize = 16;
    private const string ModuleIdForm = "8 hex digits in quotes";

    public static readonly Field ModuleId = new("ModuleId", 4, 4, bytes => ModuleIdOf(bytes), ModuleIdBytes)
    {
        Form = ModuleIdForm,
        Description = "The transceiver's unique module id (MID).",
    };

    private static readonly int[] BaudRates = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400];

    public static Field HalfModuleId =>
        new("ModuleId", 2, 2, bytes => bytes.LittleEndian(0, 2).ToHex(4), value => ModuleIdBytes(value).Slice(0, 2))
        {
            Form = ModuleIdForm,
            Description = "The transceiver's module id, of which the last four digits are sent.",
        };

    public static Field Nodes => Field.Bitmap("Nodes", 30, 1, DpaAddress.LastNode).Means("The nodes that take part.");

    public static Field DpaParam =>
        Field.Byte("DpaParam", 0, 15) with
        {
            Write = value => [(byte)DpaParamOf(value)],
            Choices = ValueTypes,
            Form = "Rssi, Voltage, System, User, or the raw bits from 0 to 15",
            Description = "What devices put in the DpaValue byte of their responses.",
        };

    public static string[] ValueTypes => ["Rssi", "Voltage", "System", "User"];

    public static Field ReadTimeout
    {
        get
        {
            var time = Field.Milliseconds("ReadTimeoutMs", 1, 10, 0, 2540);
            return time with
            {
                Default = "none",
                Description = "How long to wait for the attached device's answer. With none, nothing is read.",
                Read = bytes => bytes[0] == NoReading ? "none" : time.Read(bytes),
                Write = value => value is "none" ? [NoReading] : time.Write(value),
            };
        }
    }

    public static Field Key =>
        Field.Bytes("Key", KeySize).Secret() with
        {
            Write = PaddedKey,
            Form = "up to 16 bytes",
            Description = "The new password or key, which is padded with zeros.",
        };

    public static Field IoSteps =>
        Field.Bytes("Steps", 3, 54, 3) with
        {
            Read = bytes => bytes.InGroupsOf(3).Select(DescribeIoStep).ToValues(),
            Write = value => [.. Values.ToList(value).SelectMany(IoStepBytes)],
            Members = [.. Pins.Fields, Delay],
            Form = "up to 18 hashtables, each of Port, Mask and Value, or of DelayMs",
            Description = "The changes and waits, in the order in which they run.",
        };

    public static Layout Pins =>
        new(
            Field.Byte("Port", 0, 0xFE).Means("0 is port A of the microcontroller, 1 is B, and so on."),
            Field.Byte("Mask").Means("A bit for each pin to change."),
            Field.Byte("Value").Means("The new bits of those pins.")
        );

    public static Field MemoryReadRequest =>
        Request(3, 28, MemoryReadBytes).Means("What each node runs before the memory is read. It takes no HWPID.");

    public static Field PwmControl =>
        Field
            .Byte("PrescalerCode", 0, 0x33)
            .WrittenBy(PwmControlBytes)
            .Taking("0 to 3, plus 0, 16, 32 or 48")
            .Means("Bits 0 and 1 choose a prescaler of 1, 4, 16 or 64; bits 4 and 5 are the duty's low bits.");

    private static Field Delay => Field.Word("DelayMs").In("ms").Means("A wait before the next step.");

    /// <summary>The band's own limit is checked where the device's band is known.</summary>
    public static Field Channel(string name) =>
        Field.Byte(name).Taking("0 to 67 at 868 MHz, to 16 at 433 MHz, to 255 at 916 MHz");

    public static Field BaudRateUpTo(string name, int fastest) =>
        Field.Choice(name, 0, [.. BaudRates.Where(rate => rate <= fastest).Cast<object>()]).In("baud");

    public static Field Requests(int maxSize) =>
        new("Requests", 1, maxSize, RequestNames, RequestListBytes)
        {
            Form = "requests from New-DpaRequest",
            Description = "The requests to run, in order. They must fit in one packet.",
        };

    /// <summary>One request, in the form that the outer command embeds it.</summary>
    public static Field Request(int minSize, int maxSize, Func<DpaRequest, byte[]> embed) =>
        Field
            .Bytes("Request", minSize, maxSize)
            .WrittenBy(value => DpaBatch.AsRequests(value) is [var one] ? embed(one) : SecretBytes(value, "Request"))
            .Taking("a request from New-DpaRequest");

    public static Field SecretField(string name, int size) =>
        Field.Bytes(name, size).Secret().WrittenBy(value => SecretBytes(value, name));

    public static Field SecretWord(string name)
    {
        var word = Field.Word(name).Secret();
        return word with { Write = value => Discreetly(() => word.Write(value), $"{name} must be 0 to 65535.") };
    }

    /// <summary>Reads what may be a key. The usual refusal would repeat it.</summary>
    public static T Discreetly<T>(Func<T> read, string refusal)
    {
        try
        {
            return read();
        }
        catch (RadioException)
        {
            throw RadioException.Argument($"{refusal} The value is not shown, since it may hold a key.");
        }
    }

    public static string ModuleIdOf(byte[] data, int start = 0) => data.LittleEndian(start, 4).ToHex(8);

    public static byte[] ModuleIdBytes(object? value) =>
        value is string text && HexText.TryParse(text, out _) is { Length: 4 } bytes
            ? bytes.Reversed()
            : throw Values.Refuse(value, "A module id", "8 hex digits in quotes, such as '81102D58'");

    private static byte[] SecretBytes(object? value, string name) =>
        Discreetly(() => Values.ToBytes(value, name), $"{name} must be bytes or hex text.");

    private static byte[] PaddedKey(object? value)
    {
        var key = SecretBytes(value, "Key");
        return [.. key, .. new byte[Math.Max(0, KeySize - key.Length)]];
    }

    private static int DpaParamOf(object? value) =>
        Values.AsInteger(value) is null
            ? Array.IndexOf(ValueTypes, Names.Pick(Values.Format(value), "a DPA value type", ValueTypes))
            : Values.ToInteger(value, "DpaParam", 0, 15);

    private static string DescribeIoStep(byte[] step) =>
        step[0] == IoDelay
            ? $"wait {step.LittleEndian(1, 2)} ms"
            : $"port {step[0]} mask 0x{step[1]:X2} value 0x{step[2]:X2}";

    private static byte[] IoStepBytes(object? step) =>
        step switch
        {
            Arguments delay when delay.ContainsKey("DelayMs") =>
            [
                IoDelay,
                .. new Layout(Delay).Encode(delay, "a delay"),
            ],
            Arguments pins => Pins.Encode(pins, "a step"),
            _ => Values.ToBytes(step, "Steps"),
        };

    private static byte[] PwmControlBytes(object? value)
    {
        const string allowed = "0, 1, 2 or 3 for a prescaler of 1, 4, 16 or 64, plus 16 times the duty's two low bits";
        var code = Values.ToInteger(value, "PrescalerCode", 0, 0x33);
        return (code & 0x0C) == 0 ? [(byte)code] : throw Values.Refuse(value, "PrescalerCode", allowed);
    }

    private static byte[] MemoryReadBytes(DpaRequest request)
    {
        if (request.Hwpid != DpaMessage.AnyHwpid || request.Spec is { IsBarredFromBatch: true })
        {
            throw RadioException.Argument(
                "An FRC memory read runs one plain request on every node: no batch, and no -Hwpid."
            );
        }

        return [(byte)request.Peripheral, (byte)request.Command, (byte)request.Data.Length, .. request.Data];
    }

    private static ValueCollection<string>? RequestNames(byte[] list) =>
        DpaBatch.TryUnpack(list, 0)?.Select(request => request.Name).ToValues();

    private static byte[] RequestListBytes(object? value)
    {
        const string refusal =
            "Requests must come from New-DpaRequest, "
            + "or be bytes in which each request follows its length and a zero ends the list.";
        if (DpaBatch.AsRequests(value) is { } requests)
        {
            return DpaBatch.Pack(requests);
        }

        var bytes = value is string text ? HexText.TryParse(text, out _) : SecretBytes(value, "Requests");
        var isList = bytes is not null && DpaBatch.TryUnpack(bytes, 0) is not null;
        return isList ? bytes! : throw RadioException.Argument(refusal);
    }
}
