using static RadioTools.Effect;

namespace RadioTools.Dpa;

internal static partial class DpaCommands
{
    // csharpier-ignore
    private static DpaCommand[] Os()
    {
        Field[] image =
        [
            Field.Byte("Flags").Taking("0 to 7")
                .Means("0 checks a handler, 2 a plug-in, and 4 an OS change on TR-7xG. Adding 1 also loads it."),
            Field.Word("Address").Means("Where the image starts in the external EEPROM."),
            Field.Word("Length").In("bytes")
                .Means("The size of the image: a multiple of 64 for a handler, and of 20 for a plug-in."),
            Field.Word("Checksum").Means("The image's Fletcher-16 checksum."),
        ];
        Field[] test =
        [
            DpaFields.Channel("Channel").Means("The channel to listen on."),
            Field.Byte("RxFilter").Taking("0 to 64").Means("The filter that a signal must pass to be counted."),
            Field.Milliseconds("TimeMs", 2, 10, 10, 655350).Means("How long to listen."),
        ];
        var keyType = Field.Choice("Type", 0, "AccessPassword", "UserKey").Means("Which of the two secrets to set.");
        var indication = Field.Choice("Mode", 0, "Off", "On", "OneSecond", "TenSeconds")
            .Means("Whether to indicate, and for how long. An LP node needs one of the timed modes.");
        var usec = DpaFields.SecretWord("Usec").Means("The new user security code.");
        var midKey = DpaFields.SecretField("Key", 24).Means("The key that the vendor gives for the new module id.");
        var result = Field.Byte("Result").Means("Bit 0 is set for a good image; the other bits give a cause.");
        var counter = Field.Byte("Counter").Means("The signals heard plus 1; with bit 7 set, in steps of 128.");
        return
        [
            Row("Read", 0x00, Reads, [], [.. DpaOsReadResponse.Fields.Fields])
                .Does("Reads the module id, OS version, last signal level and supply voltage.")
                .As(() => new DpaOsReadResponse()),
            Row("Reset", 0x01, Acts).Does("Resets the transceiver's microcontroller.").Restarting(),
            Row("Rfpgm", 0x03, Destroys)
                .Does("Enters wireless programming mode, in which the device is off the network.")
                .Also("RunRfpgm").Restarting(),
            Row("Sleep", 0x04, Destroys, DpaFields.Sleep)
                .Does("Puts a node to sleep; it hears nothing until it wakes."),
            Row("Batch", 0x05, Acts, [DpaFields.Requests(56)])
                .Does("Runs several requests from one packet, and returns none of their data.")
                .NotInBatch().Embedding(),
            Row("SetUsec", 0x06, Destroys, [usec])
                .Does("Sets the user security code.").In(DpaFeature.Security.Earlier()),
            Row("SetSecurity", 0x06, Destroys, [keyType, DpaFields.Key])
                .Does("Sets the access password or the user key.").In(DpaFeature.Security),
            Row("SetMid", 0x07, Destroys, [midKey])
                .Does("Gives the transceiver another module id.").In(DpaFeature.Security.Earlier()),
            Row("Indicate", 0x07, Acts, [indication])
                .Does("Makes a node show itself, so that it can be found on site.")
                .In(DpaFeature.Indicate).ThenDeaf(IndicationMs),
            Row("Restart", 0x08, Acts).Does("Restarts DPA, which puts a new configuration in force.").Restarting(),
            Row("LoadCode", 0x0A, Destroys, image, [result])
                .Does("Checks the image of a handler or plug-in in the external EEPROM, and can load it.")
                .In(DpaFeature.LoadCode).As(() => new DpaLoadCodeResponse()).Slow(DpaLoadCode.LongestMs).Restarting(),
            Row("SelectiveBatch", 0x0B, Acts, [DpaFields.Nodes, DpaFields.Requests(26)])
                .Does("Runs a batch on the chosen nodes alone. It is sent as a broadcast.")
                .In(DpaFeature.SelectiveBatch).NotInBatch().Embedding(),
            Row("TestRfSignal", 0x0C, Reads, test, [counter])
                .Does("Counts the signals that the coordinator hears on a channel.")
                .In(DpaFeature.RfTest).As(() => new DpaRfSignalResponse()).Slow(RfTestMs),
            Row("FactorySettings", 0x0D, Destroys)
                .Does("Unbonds and restarts a node, with TxPower 7, RxFilter 5 and no access password. The rest stays.")
                .In(DpaFeature.FactorySettings).Restarting(),
            .. Configuration(),
        ];
    }

    // csharpier-ignore
    private static DpaCommand[] Configuration()
    {
        var address = Field.Byte("Address", 1, DpaConfiguration.Rfpgm)
            .Means("Which byte of the configuration; 32 is the RFPGM byte.");
        var value = Field.Byte("Value").Means("The byte's new value.");
        Field[] triplet = [address, value, Field.Byte("Mask").Or(0xFF).Means("The bits to change; the others stay.")];
        var moreTriplets = Field.Records("MoreBytes", 0, 17, new(triplet)).Or(Array.Empty<byte>())
            .Means("Further bytes to write in the same request.");
        Field[] whole =
        [
            Field.Byte("Checksum").Means("0x5F XOR the 31 bytes. From DPA 3.03, a write ignores it."),
            Field.Bytes("Configuration", 31).Means("Bytes 1 to 31 of the configuration."),
            Field.Byte("Rfpgm").Means("The options of wireless programming."),
        ];
        var hardware = Field.Byte("Hardware").Means("The band in bits 0 and 1, and what is fitted in the others.");
        return
        [
            Row("ReadConfiguration", 0x02, Reads, [], [.. whole, hardware])
                .Does("Reads the whole stored configuration.")
                .Also("ReadCfg", "ReadHwpConfiguration").As(() => new DpaConfigurationResponse()),
            Row("WriteConfigurationByte", 0x09, Destroys, [address, value])
                .Does("Writes one byte of the configuration.")
                .Also("WriteCfgByte").In(DpaFeature.ConfigurationByte.And(DpaFeature.ConfigurationMask.Earlier())),
            Row("WriteConfigurationByte", 0x09, Destroys, [.. triplet, moreTriplets])
                .Does("Writes chosen bits of one or more bytes of the configuration.")
                .Also("WriteCfgByte").In(DpaFeature.ConfigurationMask),
            Row("WriteConfiguration", 0x0F, Destroys, whole)
                .Does("Replaces the whole stored configuration.").Also("WriteCfg", "WriteHwpConfiguration"),
        ];
    }

    private static int RfTestMs(byte[] data) => (int)data.LittleEndian(2, 2) * 10;

    private static int IndicationMs(byte[] data) =>
        data[0] switch
        {
            2 => 1000,
            3 => 10000,
            _ => 0,
        };
}
