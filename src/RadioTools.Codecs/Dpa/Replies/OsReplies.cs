namespace RadioTools.Dpa;

/// <summary>The transceiver and its operating system.</summary>
public sealed class DpaOsReadResponse : DpaResponse
{
    internal static readonly Layout Fields = new(
        DpaFields.ModuleId,
        Field.Byte("OsVersion").Means("The IQRF OS version, a number in each half of the byte."),
        Field.Byte("TrType").Means("The transceiver's series and microcontroller."),
        Field.Word("OsBuild").Means("The build of IQRF OS."),
        Field.Byte("Rssi").Means("The level of the last packet heard: dBm plus 130."),
        Field.Byte("SupplyVoltage").Means("The supply, coded: volts are 261.12 / (127 - value)."),
        Field.Byte("Flags").Means("Bits for the interface, the handler and the state of the OS."),
        Field
            .Byte("SlotLimits")
            .Optional()
            .Means("The shortest slot in the low half, the longest in the high: (n + 3) x 10 ms."),
        Field.Bytes("Ibk", 16).Secret().Optional().Means("The device's individual bonding key."),
        Field.Bytes("Enumeration", 12, 24).Optional().Means("The same as Explore.Enumerate gives.")
    );

    internal DpaOsReadResponse() { }

    public string ModuleId => DpaFields.ModuleIdOf(Data);

    public string OsVersion => Module.OsVersion;

    public string OsBuild => Get<int>(nameof(OsBuild)).ToHex(4);

    public string? Model => Module.Model;

    public string? Mcu => Module.McuName;

    public bool IsFccCertified => Data[5].Bit(3);

    /// <summary>dBm; null until the device has heard a packet.</summary>
    public int? Rssi => DpaUnits.Rssi(Data[8]);

    /// <summary>Volts; null on the TR-5x series, whose scale is not published with DPA.</summary>
    public double? SupplyVoltage => IsSeries5 ? null : DpaUnits.Volts(Data[9]);

    /// <summary>SupplyVoltage, as the table of nodes heads it.</summary>
    public double? Volts => SupplyVoltage;

    /// <summary>Rssi, under the name that every family's results use.</summary>
    public int? Signal => Rssi;

    internal override bool HasVoltageScale => !IsSeries5;

    public int Flags => Data[10];

    public bool IsOsTooOld => Data[10].Bit(0);

    public string Interface =>
        Data[10] switch
        {
            var flags when flags.Bit(4) => "None",
            var flags when flags.Bit(1) => "UART",
            _ => "SPI",
        };

    public bool HasCustomHandler => Data[10].Bit(2);

    public bool IsCustomHandlerMissing => Data[10].Bit(3);

    /// <summary>The IQRF OS is not the one that it was made with. Reported from DPA 4.12.</summary>
    public bool IsOsChanged => Data[10].Bit(5);

    /// <summary>Reported from DPA 4.16.</summary>
    public bool HasFrcAggregation => Data[10].Bit(6);

    public int? ShortestTimeslotMs => HasSlotLimits ? ((Data[11] & 15) + 3) * 10 : null;

    public int? LongestTimeslotMs => HasSlotLimits ? ((Data[11] >> 4) + 3) * 10 : null;

    /// <summary>From DPA 4.10, which appends the enumeration.</summary>
    public string? DpaVersion => Version is { } version ? DpaVersions.Format(version) : null;

    /// <summary>Null below DPA 4.10.</summary>
    internal int? Version => Data.Length >= 40 ? DpaVersions.FromBcd(Data[28], Data[29]) : null;

    /// <summary>It has a version from DPA 4.10.</summary>
    internal DeviceProduct Product => new(Hwpid, Version is null ? null : (int)Data.LittleEndian(37, 2));

    internal bool IsSeries5 => Module.Family == TrFamily.Tr5xD;

    internal DpaModule Module => new(Data[4], Data[5], (int)Data.LittleEndian(6, 2));

    private protected override string Meaning =>
        string.Join(
            ", ",
            new[]
            {
                ModuleId,
                Model,
                $"OS {OsVersion}",
                Rssi is null ? null : $"{Rssi} dBm",
                SupplyVoltage?.ToString("0.00 V", CultureInfo.InvariantCulture),
            }.OfType<string>()
        );

    // The byte is reserved before DPA 3.00, which came with OS 4.00.
    private bool HasSlotLimits => Data.Length > 11 && Data[4] >= 0x40;

    /// <summary>The individual bonding key (from 3.03). A method, so that no view or export shows it unasked.</summary>
    public string? GetBondingKey() => Get<byte[]?>("Ibk") is { } key ? HexText.Format(key, "") : null;

    internal override string? Complete(DpaCodec context)
    {
        if (Data.Length is not (11 or 12 or 28 or >= 40))
        {
            return $"no version answers with {Data.Length} bytes";
        }

        if (DpaAddress.IsLocal(Node))
        {
            context.IsSeries5 = IsSeries5;
        }

        return null;
    }
}

/// <summary>The transceiver's configuration.</summary>
public sealed class DpaConfigurationResponse : DpaResponse
{
    internal DpaConfigurationResponse() { }

    /// <summary>Each setting by name, as Get-RadioConfiguration names it. An impossible value is null.</summary>
    public IReadOnlyDictionary<string, object?> Settings => Configuration.ReadPossible(Version);

    /// <summary>MHz.</summary>
    public int? RfBand => Configuration.Band;

    /// <summary>Null unless the device is known to run DPA 4.17 or later.</summary>
    public bool? HasThermometer => HardwareBit(4);

    /// <summary>Null unless the device is known to run DPA 4.17 or later.</summary>
    public bool? HasEeeprom => HardwareBit(5);

    internal DpaConfiguration Configuration { get; private set; } = null!;

    private int? Version { get; set; }

    private protected override string Meaning =>
        $"channel {Settings["ChannelA"]}, TX power {Settings["TxPower"] ?? "unknown"}, {RfBand} MHz";

    internal override string? Complete(DpaCodec context)
    {
        Version = context.VersionOf(Node);
        Configuration = DpaConfiguration.FromReply(Data, Version);
        return DpaConfiguration.HasValidChecksum(Data) ? null : "its checksum is wrong";
    }

    private bool? HardwareBit(int bit) =>
        Version is not null && DpaFeature.HardwareFlags.IsIn(Version) ? Data[DpaConfiguration.Hardware].Bit(bit) : null;
}

/// <summary>Whether the stored image matches its checksum.</summary>
public sealed class DpaLoadCodeResponse : DpaResponse
{
    internal DpaLoadCodeResponse() { }

    public bool? IsChecksumValid => Data[0].Bit(0);

    /// <summary>Why the image cannot be loaded; null when it can.</summary>
    public string? Cause =>
        (Data[0] >> 1) switch
        {
            _ when Data[0].Bit(0) => null,
            0 => "the checksum does not match",
            3 => "the OS change file is for another IQRF OS",
            4 => "the OS change file is damaged",
            7 => "the OS change file has an unsupported version",
            var code => $"reserved cause {code}",
        };

    private protected override string Meaning => Cause ?? "the image is good";
}

/// <summary>How often a signal was heard during an RF test.</summary>
public sealed class DpaRfSignalResponse : DpaResponse
{
    internal DpaRfSignalResponse() { }

    public int Counter => Get<int>(nameof(Counter));

    /// <summary>What the counter stands for. Above 126 it is a multiple of 128.</summary>
    public int TimesHeard => DpaUnits.SignalCount(Counter);
}
