namespace RadioTools.Hart;

/// <summary>The commands that are decoded. All of them only read, and any other stays raw.</summary>
internal static class HartCommands
{
    /// <summary>Carries a command above 255, whose number leads the data.</summary>
    public const int Extended = 31;

    public const int TagSize = 32;

    /// <summary>Later revisions of HART add fields at the end.</summary>
    private static readonly Field More = Field.Bytes("More", 0, byte.MaxValue).Means("Fields of later revisions.");

    private static readonly Field Card = Number("Card", "The gateway's card that leads to the device.");
    private static readonly Field Channel = Number("Channel", "The channel of that card.");
    private static readonly Field Index = Word("Index", "The device's place in the list; 0 is the gateway.");
    private static readonly Field DeviceType = Word("DeviceType", "The first two bytes of the long address.");
    private static readonly Field DeviceId = Field.Bytes("DeviceId", 3).Means("The rest of the long address.");
    private static readonly Field Manufacturer = Word("Manufacturer", "The maker's code.");
    private static readonly Field Revision = Number("HartRevision", "The major revision of HART.");
    private static readonly Field ExtendedStatus = Number("ExtendedStatus", "Further status bits of the device.");
    private static readonly Field LoopCurrent = Real("LoopCurrent", "The loop current in mA.");

    private static readonly Field Tag = Field
        .Bytes("Tag", TagSize)
        .ReadBy(bytes => bytes.AsText().Split('\0')[0].TrimEnd())
        .Means("The device's long tag, in Latin-1.");

    public static readonly CommandSpec Identify = Row(
        "ReadUniqueIdentifier",
        0,
        "Reads a device's type, id and revisions.",
        [],
        [
            Field.Reserved(1),
            DeviceType,
            Number("RequestPreambles", "How many preambles a wired request needs."),
            Revision,
            Number("DeviceRevision", "The revision of the device's commands."),
            Number("SoftwareRevision", "The revision of its software."),
            Number("Hardware", "Its hardware revision and signalling."),
            Number("Flags", "Bit 2 says that it has sub-devices."),
            DeviceId,
            Number("ResponsePreambles", "How many preambles a wired response has.").Optional(),
            Number("LastVariable", "Its highest variable code.").Optional(),
            Word("ChangeCounter", "Counts the changes of its configuration.").Optional(),
            ExtendedStatus.Optional(),
            Manufacturer.Optional(),
            Word("Distributor", "The distributor's code.").Optional(),
            Number("Profile", "The kind of device; 132 is a WirelessHART gateway.").Optional(),
            More,
        ]
    );

    public static readonly CommandSpec ReadPrimary = Row(
        "ReadPrimaryVariable",
        1,
        "Reads the primary variable with its unit.",
        [],
        [Pairs(most: 1), More]
    );

    public static readonly CommandSpec ReadDynamic = Row(
        "ReadDynamicVariables",
        3,
        "Reads the loop current and up to four variables with their units.",
        [],
        [LoopCurrent, Pairs(most: 4)]
    );

    public static readonly CommandSpec ReadVariables = Row(
        "ReadDeviceVariables",
        9,
        "Reads up to eight variables with unit, status and time.",
        [Field.Bytes("Codes", 1, HartVariables.MostSlots).Means("The codes of the variables.")],
        [
            ExtendedStatus,
            Field
                .Bytes("Slots", 0, HartVariables.MostSlots * HartVariables.SlotSize, HartVariables.SlotSize)
                .Means("For each variable its code, classification, unit, value and status."),
            Field
                .Bytes("Stamp", HartVariables.StampSize)
                .ReadBy(bytes => HartVariables.ReadStamp(bytes))
                .Means("The time of day by the device's clock."),
        ]
    );

    public static readonly CommandSpec ReadTag = Row("ReadLongTag", 20, "Reads a device's name.", [], [Tag, More]);

    public static readonly CommandSpec ReadCapabilities = Row(
        "ReadIoSystemCapabilities",
        74,
        "Reads how many devices a gateway takes, and how many it has.",
        [],
        [
            Number("Cards", "How many cards it can have."),
            Number("Channels", "How many channels a card can have."),
            Number("DevicesPerChannel", "How many devices a channel can have."),
            Word("Detected", "How many devices it has, itself included."),
            More,
        ]
    );

    public static readonly CommandSpec Relay = Row(
        "SendToSubDevice",
        77,
        "Passes a command on to a device behind a gateway.",
        [Card, Channel, Number("Preambles", "How many preambles to send."), InnerFrame()],
        [Card, Channel, InnerFrame()]
    );

    public static readonly CommandSpec ReadSubDevice = Row(
        "ReadSubDeviceIdentity",
        84,
        "Reads one entry of a gateway's list of devices.",
        [Index],
        [Index, Card, Channel, Manufacturer, DeviceType, DeviceId, Revision, Tag, More]
    );

    public static readonly CommandSpec[] All =
    [
        Identify,
        ReadPrimary,
        Row(
            "ReadLoopCurrent",
            2,
            "Reads the loop current and the share of its range.",
            [],
            [LoopCurrent, Real("PercentOfRange", "The primary variable's share of its range."), More]
        ),
        ReadDynamic,
        ReadVariables,
        ReadTag,
        Row(
            "ReadAdditionalStatus",
            48,
            "Reads a device's further status bytes.",
            [More],
            [Field.Bytes("Status", 1, byte.MaxValue).Means("Six bytes of the device's own, then standard ones.")]
        ),
        ReadCapabilities,
        Relay,
        ReadSubDevice,
    ];

    public static CommandSpec? Numbered(int number) => Array.Find(All, row => row.Number == number);

    private static CommandSpec Row(string name, int number, string description, Field[] request, Field[] reply) =>
        new(name, number, Effect.Reads, new(request), new(reply)) { Description = description };

    private static Field Number(string name, string description) => Field.Byte(name).Means(description);

    private static Field Word(string name, string description) => Field.BigWord(name).Means(description);

    private static Field Real(string name, string description) =>
        Field.Bytes(name, 4).ReadBy(bytes => bytes.BigEndian(0, 4).AsSingle()).Means(description);

    private static Field Pairs(int most) =>
        Field
            .Bytes("Variables", HartVariables.PairSize, most * HartVariables.PairSize, HartVariables.PairSize)
            .Means("For each variable its unit and value.");

    private static Field InnerFrame() =>
        Field.Bytes("Frame", 4, byte.MaxValue).Means("The device's own frame, without its check byte.");
}
