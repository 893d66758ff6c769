namespace RadioTools.Dpa;

/// <summary>The numbers of an update's requests, and where the bytes that it needs lie in their responses.</summary>
internal static class FirmwareRequests
{
    public const int OsVersionAt = 4;
    public const int TrTypeAt = 5;
    public const int OsBuildAt = 6;
    public const int OsFlagsAt = 10;
    public const int HwpidAt = DpaProductScan.HwpidAt;
    public const int HwpidVersionAt = DpaProductScan.VersionAt;
    public const int RfModeAt = 11;

    public static readonly DpaQuestion OsRead = DpaQuestion.OfOsRead(0);
    public static readonly DpaQuestion Enumeration = DpaQuestion.OfEnumeration(0);
    public static readonly DpaQuestion Configuration = DpaQuestion.OfConfiguration(0);
    public static readonly DpaQuestion MemoryInformation = new(DpaPeripheral.EEEPROM, DpaCommands.Information, 0);

    public static readonly int LoadCode = Number(DpaPeripheral.OS, "LoadCode");
    public static readonly int Restart = Number(DpaPeripheral.OS, "Restart");
    public static readonly int SelectiveBatch = Number(DpaPeripheral.OS, "SelectiveBatch");
    public static readonly int WriteConfiguration = Number(DpaPeripheral.OS, "WriteConfiguration");
    public static readonly int WriteConfigurationByte = Number(DpaPeripheral.OS, "WriteConfigurationByte");
    public static readonly int XRead = Number(DpaPeripheral.EEEPROM, "XRead");
    public static readonly int XWrite = Number(DpaPeripheral.EEEPROM, "XWrite");

    public static DpaQuestion Check(DpaLoadCode check) =>
        new(DpaPeripheral.OS, LoadCode, 0)
        {
            Data = check.Data(loads: false),

            // The oldest versions have the shortest times, so this gives the same parameters on every version.
            ResponseTimeMs = DpaTiming.FrcResponseTimeMs(check.FrcParameters, DpaFeature.LoadCode.First),
        };

    public static DpaQuestion Memory(int address, int length) =>
        new(DpaPeripheral.EEEPROM, XRead, 0) { Data = [.. address.ToLittleEndian(2), (byte)length] };

    private static int Number(DpaPeripheral peripheral, string name) =>
        DpaCommands.Of(peripheral).First(row => row.Name == name).Number;
}
