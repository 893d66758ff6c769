namespace RadioTools.Nivis;

internal enum NivisDialect
{
    Auto,
    Isa100,
    WirelessHart,
}

/// <summary>An API command. <c>Number</c> is its ISA100 type; WirelessHART counts from one lower.</summary>
internal sealed record NivisCommand(
    string Name,
    int Number,
    int? HartNumber,
    Effect Effect,
    Layout Request,
    Layout Reply
) : CommandSpec(Name, Number, Effect, Request, Reply)
{
    public const int Absent = -1;

    /// <summary>A host can send it: the modem does not, and its layout is published.</summary>
    public bool IsForHost { get; init; } = true;

    public NivisCommand Does(string description) => this with { Description = description };

    public NivisCommand Also(params string[] aliases) => this with { Aliases = aliases };

    public int? NumberIn(NivisDialect dialect)
    {
        if (dialect == NivisDialect.WirelessHart)
        {
            return HartNumber;
        }

        return Number == Absent ? null : Number;
    }
}

internal static class NivisCommands
{
    // Message classes.
    public const int PassThrough = 1;
    public const int PowerManagement = 2;
    public const int Stack = 3;
    public const int Api = 4;
    public const int Ack = 5;
    public const int Nack = 6;
    public const int UserBoard = 7;

    // Pass-through types.
    public const int WriteData = 1;
    public const int ReadData = 2;
    public const int ReadDataResponse = 3;

    // ACK and NACK types.
    public const int DataReceived = 1;
    public const int ChangeAccepted = 3;
    public const int CrcFailure = 1;
    public const int CommandError = 6;
    public const int Unsupported = 10;

    // Stack types.
    public const int HartJoinStatus = 0;
    public const int HartGetAsn = 1;
    public const int HartFullApiStart = 6;
    public const int IsaJoinStatus = 13;
    public const int IsaAddresses = 20;
    public const int IsaFullApiStart = 28;

    /// <summary>The one API type that is harmless in both dialects and tells them apart.</summary>
    public const int DialectProbe = 0;

    // csharpier-ignore
    public static readonly NivisCommand UpdateUartSpeed = Update("UpdateUartSpeed", 7, UartSpeed("Value"))
        .Does("Changes the modem's baud rate until it restarts.") with { Effect = Effect.Acts };

    // csharpier-ignore
    public static readonly NivisCommand UpdatePolling = Update("UpdatePollingFrequency", 8, PollingPeriod("Value"))
        .Does("Sets how often a modem on SPI polls the board.").Also("UpdatePollingFreq", "UpdateHeartbeatFrequency");

    public static readonly NivisCommand Polling = new("Polling", 9, 8, Effect.Reads, Layout.Empty, Layout.Empty)
    {
        Aliases = ["Heartbeat"],
        Description = "The modem's empty frame on SPI, which gives the board a turn to speak.",
        IsForHost = false,
    };

    // csharpier-ignore
    public static readonly NivisCommand FirmwareActivation =
        new("FirmwareActivation", 10, null, Effect.Acts, Activation, Layout.Empty)
        {
            Aliases = ["FwActivationReq"],
            Description = "The modem's notice that new firmware is to start.",
            IsForHost = false,
        };

    // csharpier-ignore
    public static readonly NivisCommand[] All =
    [
        Query("HardwarePlatform", 1, Platform).Does("Tells the kind of processor.").Also("HwPlatform"),
        Query("FirmwareVersion", 2, Version).Does("Tells the version of the API's firmware.").Also("FwVersion"),
        Query("MaxBuffer", 3, Field.BigWord("Value").In("bytes").Means("The size, with the frame's header."))
            .Does("Tells the size of the receive buffer."),
        Query("MaxSpiSpeed", 4, FastestSpi.Optional()).Does("Tells the fastest SPI clock."),
        Update("UpdateSpiSpeed", 5, SpiSpeed("Value")).Does("Changes the clock of a modem on SPI."),
        Query("MaxUartSpeed", 6, UartSpeed("Value").Means("The highest rate.")).Does("Tells the fastest baud rate."),
        UpdateUartSpeed,
        UpdatePolling,
        Polling,
        FirmwareActivation,
        NamedOnly("EnergyLeft", 11, 9),
        NamedOnly("EnergyModemRequest", 12, 10),
        NamedOnly("EngineeringMode", 13, null),
        NamedOnly("DeepSleep", 14, null),
        NamedOnly("RfTestMode", NivisCommand.Absent, 11),
        NamedOnly("SetCountryCode", NivisCommand.Absent, 12),
        NamedOnly("RfReceiveMode", NivisCommand.Absent, 13),
    ];

    private static Layout Activation =>
        new(
            Field.Bytes("TaiCutover", 4).Means("When it starts, in TAI time.").ReadBy(bytes => bytes.BigEndian(0, 4)),
            Field.Bytes("Version", 16).Means("The version of the new firmware.")
        );

    private static Field Platform =>
        Field.Choice("Value", 2, [(0, "MSP430"), (1, "HCS08"), (2, "ARM7"), (3, "ARM9")]).Means("The processor.");

    private static Field Version =>
        Field
            .Bytes("Value", 2)
            .Means("The major and the minor number.")
            .ReadBy(bytes => $"{bytes[0]:00}.{bytes[1]:00}");

    private static Field FastestSpi =>
        Field.Choice("Value", 1, 25, 50, 75, 100, 200, 250, 500, 1000, 2000).In("kHz").Means("The highest clock rate.");

    public static Field PollingPeriod(string name) =>
        Field.Choice(name, 4, 500, 1000, 60000).In("ms").Means("The time between two polls of a modem on SPI.");

    public static Field UartSpeed(string name) =>
        Field
            .Choice(name, 1, 9600, 19200, 38400, 115200)
            .In("baud")
            .Means("The speed of the modem's UART. A restart brings back 38400.");

    public static Field SpiSpeed(string name) =>
        Field.Choice(name, 4, 100, 200, 250, 500, 1000, 2000).In("kHz").Means("The clock rate of a modem on SPI.");

    public static NivisCommand Named(string name) => All.Named(name, "a Nivis API command")[0];

    public static NivisCommand? Numbered(int type, NivisDialect dialect) =>
        Array.Find(All, row => row.NumberIn(dialect) == type);

    private static NivisCommand Query(string name, int number, Field reply) =>
        new(name, number, number - 1, Effect.Reads, Layout.Empty, new(reply));

    private static NivisCommand Update(string name, int number, Field request) =>
        new(name, number, number - 1, Effect.Sets, new(request), Layout.Empty);

    private static NivisCommand NamedOnly(string name, int number, int? hartNumber) =>
        new(name, number, hartNumber, Effect.Acts, Layout.Raw, Layout.Raw)
        {
            IsForHost = false,
            Description = "Known by its name and number alone: neither its effect nor its layout is published.",
        };
}
