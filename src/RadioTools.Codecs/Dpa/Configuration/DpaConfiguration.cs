namespace RadioTools.Dpa;

/// <summary>A configuration, unmasked: checksum, addresses 1 to 31, the RFPGM byte and the hardware byte.</summary>
internal sealed class DpaConfiguration(byte[] bytes)
{
    public const int Rfpgm = 0x20;
    public const int Hardware = 0x21;
    public const int TxPowerAddress = 0x08;
    public const string Channel = "ChannelA";
    public const string RfBand = "RfBand";
    public const string CustomHandler = "CustomHandler";

    private const byte ChecksumStart = 0x5F;
    private const byte OldMask = 0x34;

    private static readonly int[] Bands = [868, 916, 433];

    // csharpier-ignore
    public static readonly DpaSetting[] Settings =
    [
        RfChannel(Channel, 0x11, "The network's channel. A node is given it when it is bonded.").OfTheRadio(),
        RfChannel("ChannelB", 0x12, "The second channel. Wireless programming uses it with RfpgmDualChannel.")
            .OfTheRadio(),
        Number("TxPower", TxPowerAddress, "The level of the radio's output; 7 is the strongest.", 0, 7).OfTheRadio(),
        Number("RxFilter", 0x09, "How strong a signal must be to be received; 0 takes the weakest.", 0, 64)
            .OfTheRadio(),
        new DpaSetting(Field.Byte("LpRxTimeout", 1, 255).In("cycles"), 0x0A)
            .Means("How long a low-power node listens at a time, in cycles of about 46 ms.").AtStartUp(),
        new DpaSetting(DpaFields.BaudRateUpTo("UartBaudRate", 230400), 0x0B)
            .Means("The speed of the UART interface or peripheral. 230400 needs DPA 3.01.").AtStartUp(),
        RfChannel("ServiceChannel", 0x0C, "A further channel on which the DPA service mode is tried; 0 is none."),
        RfChannel("SubChannelA", 0x06, "The channel of the network below a device that is node and coordinator.")
            .In(DpaFeature.SubordinateChannels),
        RfChannel("SubChannelB", 0x07, "The second channel of that subordinate network.")
            .In(DpaFeature.SubordinateChannels),
        Option(CustomHandler, 0, "Runs the custom DPA handler. With none loaded, most requests are refused."),
        Option("NodeInterface", 1, "Lets a host control a node through its own SPI or UART.")
            .In(DpaFeature.NodeInterfaceOption),
        Option("DpaPeerToPeer", 1, "Accepts DPA requests that are sent peer to peer, outside the mesh.")
            .In(DpaFeature.DpaPeerToPeer),
        Option("Autoexec", 2, "Runs the requests that are stored for it at each start.").In(DpaFeature.Autoexec),
        Option("RoutingOff", 3, "Stops the node from passing on other nodes' packets."),
        Option("IoSetup", 4, "Sets the pins as stored in the external EEPROM, early in each start."),
        Option("PeerToPeer", 5, "Hands packets from outside the network to the custom handler."),
        Option("StayAwakeUnbonded", 6, "Keeps an unbonded node from falling asleep.").In(DpaFeature.StayAwakeUnbonded),
        Option("StdAndLpNetwork", 7, "Runs a network for low-power nodes too. Change it only with no node bonded.")
            .In(DpaFeature.NetworkType),
        new DpaSetting(Field.Flag("LocalFrc"), 0x0D, 1)
            .Means("Lets the node accept an FRC that another node sends.").In(DpaFeature.LocalFrc),
        Enables(DpaPeripheral.EEPROM, "Allows requests to the microcontroller's EEPROM."),
        Enables(DpaPeripheral.EEEPROM, "Allows requests to the external EEPROM."),
        Enables(DpaPeripheral.RAM, "Allows requests to the RAM peripheral."),
        Enables(DpaPeripheral.LEDR, "Allows requests to the red LED."),
        Enables(DpaPeripheral.LEDG, "Allows requests to the green LED."),
        Enables(DpaPeripheral.SPI, "Allows requests to a device on the node's SPI.").In(DpaFeature.Spi).AtStartUp(),
        Enables(DpaPeripheral.IO, "Allows requests that set and read the pins."),
        Enables(DpaPeripheral.Thermometer, "Allows requests to the transceiver's thermometer."),
        Enables(DpaPeripheral.PWM, "Allows requests to the PWM output.").In(DpaFeature.Pwm),
        Enables(DpaPeripheral.UART, "Allows requests to a device on the node's UART.").AtStartUp(),
        Enables(DpaPeripheral.FRC, "Lets the coordinator run FRCs.").In(DpaFeature.OptionalFrc),
        RfpgmOption("RfpgmDualChannel", 0x03, "Wireless programming listens on both channels."),
        RfpgmOption("RfpgmLpMode", 0x04, "Wireless programming receives in low-power mode."),
        RfpgmOption("RfpgmAfterReset", 0x10, "The device enters wireless programming after each reset."),
        RfpgmOption("RfpgmEndAfterMinute", 0x40, "Wireless programming ends by itself after about a minute."),
        RfpgmOption("RfpgmEndByPin", 0x80, "A pin of the transceiver can end wireless programming."),
    ];

    public static Field BandField =>
        Field.Word(RfBand, 433, 916).In("MHz").Taking("433, 868 or 916 MHz").Means("The band that the radio works in.");

    public byte[] Bytes => bytes;

    public int? Band =>
        bytes.ElementAtOrDefault(Hardware) switch
        {
            _ when bytes.Length <= Hardware => null,
            var hardware when (hardware & 3) < Bands.Length => Bands[hardware & 3],
            _ => null,
        };

    public int LastChannel =>
        Band switch
        {
            868 => 67,
            433 => 16,
            _ => 255,
        };

    public static DpaSetting Setting(string name) => Array.Find(Settings, setting => setting.Name == name)!;

    public static bool HasValidChecksum(byte[] data) => data.Take(32).Xor(0) == ChecksumStart;

    public static DpaConfiguration FromReply(byte[] data, int? version)
    {
        // Where the version does not tell, the TX power shows the masking: 0 to 7 when plain, and 0x30 to 0x37 when
        // masked.
        var looksMasked = (data[TxPowerAddress] & 0xF8) == 0x30;
        var isMasked = DpaFeature.MayMaskConfiguration.IsIn(version)
            ? looksMasked
            : !DpaFeature.PlainConfiguration.IsIn(version);
        return new(isMasked ? Toggle(data) : data.Slice(0));
    }

    /// <summary>Reads an IQRF IDE .trcnfg file.</summary>
    public static DpaConfiguration FromFile(byte[] file)
    {
        if (file.Length is not (33 or 34))
        {
            throw RadioException.Argument($"A .trcnfg file has 33 or 34 bytes, and this one has {file.Length}.");
        }

        return HasValidChecksum(file)
            ? new(file)
            : throw RadioException.Argument("The .trcnfg file's checksum is wrong. Export it again from IQRF IDE.");
    }

    public byte[] ToReply(int version)
    {
        byte[] data = [.. ToWriteRequest(), bytes[Hardware]];
        return DpaFeature.PlainConfiguration.IsIn(version) ? data : Toggle(data);
    }

    public byte[] ToWriteRequest() => [bytes.Slice(1, 31).Xor(ChecksumStart), .. bytes.Slice(1, 32)];

    public object? Get(DpaSetting setting) =>
        setting.Mask == 0xFF
            ? setting.Field.Read([bytes[setting.Address]])
            : (bytes[setting.Address] & setting.Mask) == setting.Mask;

    public void Set(DpaSetting setting, object? value)
    {
        var raw = setting.Field.Write(value)[0];
        var bits = setting.Mask == 0xFF ? raw : raw * setting.Mask;
        bytes[setting.Address] = (byte)((bytes[setting.Address] & ~setting.Mask) | bits);
    }

    public Dictionary<string, object?> Read(int? version) =>
        Settings
            .Where(setting => setting.IsIn(version))
            .ToDictionary(setting => setting.Name, Get, StringComparer.OrdinalIgnoreCase);

    /// <summary>The same for a device's own values. One that its setting cannot have is null.</summary>
    public Dictionary<string, object?> ReadPossible(int? version) =>
        Read(version)
            .ToDictionary(
                pair => pair.Key,
                pair => IsPossible(Setting(pair.Key)) ? pair.Value : null,
                StringComparer.OrdinalIgnoreCase
            );

    private bool IsPossible(DpaSetting setting)
    {
        try
        {
            return setting.Mask != 0xFF || setting.Field.Write(Get(setting))[0] == bytes[setting.Address];
        }
        catch (RadioException)
        {
            return false;
        }
    }

    private static byte[] Toggle(byte[] data) =>
        [.. data.Select((value, index) => (byte)(index < 32 ? value ^ OldMask : value))];

    private static DpaSetting Number(string name, int address, string meaning, int min, int max) =>
        new(Field.Byte(name, min, max).Means(meaning), address);

    private static DpaSetting RfChannel(string name, int address, string meaning) =>
        new(DpaFields.Channel(name).Means(meaning), address) { IsLimitedByBand = true };

    private static DpaSetting Option(string name, int bit, string meaning) =>
        new DpaSetting(Field.Flag(name).Means(meaning), 0x05, 1 << bit).AtStartUp();

    private static DpaSetting Enables(DpaPeripheral peripheral, string meaning) =>
        new(Field.Flag($"Enable{peripheral}").Means(meaning), 1 + ((int)peripheral / 8), 1 << ((int)peripheral % 8));

    // The 2.20 guide leaves this byte undocumented, and says to write it back unchanged.
    private static DpaSetting RfpgmOption(string name, int mask, string meaning) =>
        new(Field.Flag(name).Means(meaning), Rfpgm, mask) { Versions = DpaFeature.RfpgmOptions };
}
