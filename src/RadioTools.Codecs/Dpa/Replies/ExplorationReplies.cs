namespace RadioTools.Dpa;

/// <summary>What a device is and has. Also the start-up message.</summary>
public sealed class DpaEnumerationResponse : DpaResponse
{
    internal static readonly Layout Fields = new(
        Field
            .Bytes("DpaVersion", 2)
            .ReadBy(bytes => DpaVersions.Format(DpaVersions.FromBcd(bytes[0], bytes[1])))
            .Means("The version of DPA that the device runs."),
        Field.Byte("UserPeripheralCount").Means("How many peripherals its handler adds."),
        Field.Bitmap("Peripherals", 4, 0, 31).Means("The embedded peripherals that are enabled."),
        Field.Word("DeviceHwpid").Means("The hardware profile, which names the product."),
        Field.Word("HwpidVersion").Means("The version of the product's handler."),
        Field.Byte("Flags").Means("Bit 0 is STD reception, bit 1 LP, and bit 2 an STD+LP network."),
        Field.Bytes("UserPeripherals", 0, 12).Means("A bit for each peripheral from number 0x20 on.")
    );

    internal DpaEnumerationResponse() { }

    public string DpaVersion => DpaVersions.Format(Version);

    public bool IsDemo => Data[0].Bit(7);

    public int UserPeripheralCount => Data[2];

    public ValueCollection<DpaPeripheral> Peripherals =>
        Data.Slice(3, 4).SetBits().Select(bit => (DpaPeripheral)bit).ToValues();

    /// <summary>Before 3.00 there is no bitmap, and user peripherals are numbered from 0x20 without gaps.</summary>
    public ValueCollection<int> UserPeripherals => UserIndexes.Select(index => 0x20 + index).ToValues();

    public int DeviceHwpid => Get<int>(nameof(DeviceHwpid));

    public int HwpidVersion => Get<int>(nameof(HwpidVersion));

    public int Flags => Data[11];

    public string RfMode =>
        Data[11] switch
        {
            var flags when flags.Bit(2) && DpaFeature.NetworkType.IsIn(Version) => "STD+LP",
            var flags when flags.Bit(1) => "LP",
            _ => "STD",
        };

    internal int Version => DpaVersions.FromBcd(Data[0], Data[1]);

    private protected override string Meaning => $"DPA {DpaVersion}, {RfMode}, HWPID 0x{DeviceHwpid:X4}";

    private IEnumerable<int> UserIndexes =>
        DpaFeature.UserPeripheralBitmap.IsIn(Version)
            ? Data.Slice(12).SetBits()
            : Enumerable.Range(0, UserPeripheralCount);

    internal override string? Complete(DpaCodec context)
    {
        if (Data[1] is < 1 or > 9 || (Data[0] & 15) > 9)
        {
            return "its DPA version is not a BCD number";
        }

        context.Learn(this);
        return null;
    }
}

/// <summary>One peripheral of a device.</summary>
public sealed class DpaPeripheralInfo : RadioResult
{
    private static readonly string[] TypeNames =
    [
        "Dummy",
        "Coordinator",
        "Node",
        "OS",
        "EEPROM",
        "BlockEEPROM",
        "RAM",
        "LED",
        "SPI",
        "IO",
        "UART",
        "Thermometer",
        "ADC",
        "PWM",
        "FRC",
    ];
    private static readonly string[] AccessNames = ["Default", "Read", "Write", "ReadWrite"];
    private readonly byte[] _data;

    internal DpaPeripheralInfo(int node, int peripheral, byte[] data)
    {
        Node = node;
        Peripheral = (DpaPeripheral)peripheral;
        _data = data;
    }

    public int Node { get; }

    public DpaPeripheral Peripheral { get; }

    public int Number => (int)Peripheral;

    public int TypeCode => _data[1];

    public string Type => TypeCode < TypeNames.Length ? TypeNames[TypeCode] : $"0x{TypeCode:X2}";

    public string Access => AccessNames[_data[0] & 3];

    public int Parameter1 => _data[2];

    public int Parameter2 => _data[3];

    public override string ToString() => $"{Peripheral} ({Type})";
}

/// <summary>Information on one peripheral, or on up to 14 in a row.</summary>
public sealed class DpaPeripheralsResponse : DpaResponse
{
    internal DpaPeripheralsResponse() { }

    public ValueCollection<DpaPeripheralInfo> Peripherals => Data.InGroupsOf(4).Select(Describe).ToValues();

    private protected override string Meaning => Peripherals.ToString();

    private DpaPeripheralInfo Describe(byte[] item, int index)
    {
        var number = Peripheral == DpaPeripheral.Explore ? Command + index : (int)Peripheral;
        return new(Node, number, item) { Port = Port };
    }
}
