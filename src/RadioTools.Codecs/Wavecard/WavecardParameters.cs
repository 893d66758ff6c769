namespace RadioTools.Wavecard;

internal static class WavecardParameters
{
    public const int MostPolled = 40;
    public const int LongestValue = 1 + (MostPolled * WavecardAddress.Size);
    public const string ChannelMode = "868MHzChannel9600";
    public const string ChannelRemedy =
        "A card has a channel only while its PhysicalMode is " + ChannelMode + "; set that too.";

    public static readonly WavecardParameterSpec AwakeningPeriod = Functional(
        0x00,
        Tenths("AwakeningPeriod", 0).Means("How often the card listens for a wake-up; 0 is nearly all the time.")
    );
    public static readonly WavecardParameterSpec WakeupType = Functional(
        0x01,
        Field.Choice("WakeupType", 0, "Long", "Short").Means("The wake-up before each frame: WakeupLength, or 50 ms.")
    );
    public static readonly WavecardParameterSpec WakeupLength = Functional(
        0x02,
        Field
            .Milliseconds("WakeupLength", 2, 1, 20, 10000)
            .Means("The length of a long wake-up. It must outlast the other module's awakening period.")
    );
    public static readonly WavecardParameterSpec RadioAcknowledge = Functional(
        0x04,
        Field.Flag("RadioAcknowledge").Means("Whether the receiver must acknowledge each radio frame.")
    );
    public static readonly WavecardParameterSpec RadioAddress = new(
        WavecardAddress.Field with
        {
            Name = "RadioAddress",
            Description = "The card's own address, set at the factory.",
        },
        0x05,
        WavecardCommands.ReadParameter,
        null
    );
    public static readonly WavecardParameterSpec RelayRouteStatus = Functional(
        0x06,
        Field.Flag("RelayRouteStatus").Means("Whether a relayed frame is passed on with its route."),
        since: "2.00"
    );
    public static readonly WavecardParameterSpec RelayRoute = Functional(
        0x07,
        WavecardAddress
            .Route("RelayRoute", WavecardAddress.MaxRepeaters)
            .Means("The repeaters for the next request alone, the nearest first.")
    );
    public static readonly WavecardParameterSpec PollingRoute = Functional(
        0x08,
        WavecardAddress.Route("PollingRoute", MostPolled).Means("The modules that a poll asks.")
    );
    public static readonly WavecardParameterSpec GroupNumber = Functional(
        0x09,
        Field.Byte("GroupNumber").Means("The group that a selective poll from this card addresses.")
    );
    public static readonly WavecardParameterSpec PollingTime = Functional(
        0x0A,
        Tenths("PollingTime", 100).Means("The time that each module of a poll has to answer.")
    );
    public static readonly WavecardParameterSpec RadioUserTimeout = Functional(
        0x0C,
        Tenths("RadioUserTimeout", 100).Means("How long the card waits for a module's answer.")
    );
    public static readonly WavecardParameterSpec ExchangeStatus = Functional(
        0x0E,
        Field.Byte("ExchangeStatus", 0, 3).Means("What the card reports: 1 is errors, 2 the end of a message, 3 both.")
    );
    public static readonly WavecardParameterSpec BroadcastTimeout = Functional(
        0x17,
        Tenths("BcstReceptionTimeout", 100).Means("How long the card collects the answers to a broadcast."),
        "BroadcastReceptionTimeout",
        since: "2.01"
    );
    public static readonly WavecardParameterSpec Channel = new(
        ChannelField,
        null,
        WavecardCommands.ReadChannel,
        WavecardCommands.WriteChannel
    );
    public static readonly WavecardParameterSpec PhysicalMode = new(
        ModeField("PhysicalMode"),
        null,
        WavecardCommands.ReadMode,
        WavecardCommands.WriteMode,
        "PhyConfig"
    );
    public static readonly WavecardParameterSpec BaudRate = Unlisted(
        new(BaudField, null, null, WavecardCommands.ChangeBaudRate, "BaudRate")
    );

    public static readonly WavecardParameterSpec[] All =
    [
        AwakeningPeriod,
        WakeupType,
        WakeupLength,
        Functional(
            0x03,
            Field.Byte("PollingGroup").Means("The group in which this card answers another's selective poll."),
            "WavecardPollingGroup"
        ),
        RadioAcknowledge,
        RadioAddress,
        RelayRouteStatus,
        RelayRoute,
        PollingRoute,
        GroupNumber,
        PollingTime,
        RadioUserTimeout,
        ExchangeStatus,
        Functional(
            0x10,
            Field
                .Flag("SwitchModeStatus")
                .Means("Whether the card picks its physical mode by the other module's address."),
            since: "1.00"
        ),
        Unlisted(
            Functional(
                0x15,
                Field.Byte("ReceptionStatus").Means("A byte that drivers set to 1. Its effect is not published.")
            )
        ),
        Functional(
            0x16,
            Field.Byte("MulticastGroup").Means("The group in which this card takes broadcasts; 255 is none."),
            "WavecardMulticastGroup",
            since: "2.00"
        ),
        BroadcastTimeout,
        Channel,
        PhysicalMode,
        new(PowerField, null, WavecardCommands.ReadTxPower, WavecardCommands.WriteTxPower),
        new(
            AutocorrectionField,
            null,
            WavecardCommands.ReadAutocorrection,
            WavecardCommands.WriteAutocorrection,
            "AutocorrState"
        ),
        // The layout of the reply that would read it back is not published.
        Unlisted(new(SecondMode, null, null, WavecardCommands.WriteSecondMode)),
        BaudRate,
    ];

    public static Field PowerField =>
        Field
            .Choice("TxPower", 0, -16.0, -4.0, -0.3, 2.1, 3.3, 5.5, 7.9, 9.7, 11.0, 12.0, 14.0)
            .In("dBm")
            .Means("The output power of a 25 mW card, to within 2 dB. A reset brings back 14.");

    public static Field BaudField =>
        Field
            .Choice("UartBaudRate", 0, 9600, 19200, 38400, 57600, 115200)
            .In("baud")
            .Means("The speed of the card's serial line.");

    public static Field ChannelField =>
        Field.Byte("Channel", 0, 21).Means("The channel, while the physical mode is " + ChannelMode + ".");

    public static Field AutocorrectionField =>
        Field
            .Flag("Autocorrection", inverted: true)
            .Means("Whether the receiver's threshold follows the noise, to save power. A reset turns it on.");

    public static Field ModeField(string name) =>
        Field
            .Choice(
                name,
                2,
                [
                    (0x00A1, "433MHzHopping9600"),
                    (0x0012, "868MHzSingle4800"),
                    (0x0094, "868MHzAlarm4800"),
                    (0x00A2, ChannelMode),
                    (0x00A3, "868MHzHopping9600"),
                    (0x00B3, "868MHzHopping19200"),
                    (0x00B6, "869MHz500mW"),
                    (0x00B9, "915MHzHopping19200"),
                ]
            )
            .Means("The band, the use of channels and the bit rate on the air. A card has one band only.");

    public static WavecardParameterSpec? Numbered(int number) => Array.Find(All, row => row.Number == number);

    /// <summary>A number that the table lacks gives a parameter of raw bytes.</summary>
    public static WavecardParameterSpec Find(object? name)
    {
        if (Values.AsInteger(name) is not null)
        {
            var number = Values.ToInteger(name, "A parameter's number", 0, 255);
            return Numbered(number) ?? Functional(number, Field.Bytes($"0x{number:X2}", 1, LongestValue));
        }

        var text = Values.Format(name);
        bool IsCalled(WavecardParameterSpec row) =>
            Names.Same(row.Name, text) || (row.Alias.Length > 0 && Names.Same(row.Alias, text));
        return Array.Find(All, IsCalled)
            ?? throw Term.Unknown(text, "a Wavecard parameter", Array.ConvertAll(All, row => row.Field.ToTerm()));
    }

    private static Field SecondMode => ModeField("SecondPhysicalMode").Means("A second physical mode for waking up.");

    private static WavecardParameterSpec Unlisted(WavecardParameterSpec spec) => spec with { IsListed = false };

    private static WavecardParameterSpec Functional(int number, Field field, string alias = "", string? since = null) =>
        new(field, number, WavecardCommands.ReadParameter, WavecardCommands.WriteParameter, alias) { Since = since };

    private static Field Tenths(string name, int min) => Field.Milliseconds(name, 1, 100, min, 25500);
}
