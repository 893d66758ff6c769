using RadioTools.Dpa;

namespace RadioTools.Simulators;

// What a device says of itself and of its peripherals.
internal sealed partial class Transceiver
{
    private byte RfModeFlags =>
        Network.IsLowPower switch
        {
            false => 1,
            true when IsCoordinator && Has(DpaFeature.NetworkType) => 5,
            true => 2,
        };

    private byte OsFlags
    {
        get
        {
            var uart = Interface == "UART" ? 0x02 : 0;
            var handler = IsHandlerFound ? 0x04 : 0;
            var missing = IsHandlerMissing ? 0x08 : 0;
            var noInterface = Interface == "None" && Has(DpaFeature.NoInterfaceFlag) ? 0x10 : 0;
            var aggregation = Aggregates && Has(DpaFeature.AggregationFlag) ? 0x40 : 0;
            return (byte)(uart | handler | missing | noInterface | aggregation);
        }
    }

    public byte[] Enumeration()
    {
        var embedded = Enumerable.Range(0, FirstUserPeripheral).Where(Has).ToBitmap(4);
        var user = UserNumbers.Select(number => number - FirstUserPeripheral).ToBitmap(12);
        byte[] product = [.. Hwpid.ToLittleEndian(2), .. (RunningHandler?.HwpidVersion ?? 0).ToLittleEndian(2)];
        var userCount = (byte)UserNumbers.Count();
        byte[] common = [.. DpaVersions.ToBcd(Version), userCount, .. embedded, .. product, RfModeFlags];
        return Has(DpaFeature.UserPeripheralBitmap) ? [.. common, .. user] : common;
    }

    public byte[] OsRead()
    {
        byte[] Since(DpaFeature feature, byte[] part) => Has(feature) ? part : [];
        return
        [
            .. DpaFields.ModuleIdBytes(ModuleId),
            .. ModuleInfo(),
            RawRssi,
            RawVoltage,
            OsFlags,
            .. Since(DpaFeature.SlotLimitsByte, Network.IsLowPower ? [0x75] : [0x31]),
            .. Since(DpaFeature.BondingKey, Ibk),
            .. Since(DpaFeature.EnumerationInOsRead, Enumeration()),
        ];
    }

    private Outcome Explore(DpaRequest request)
    {
        if (request.Peripheral != DpaPeripheral.Explore)
        {
            return Information((int)request.Peripheral);
        }

        if (request.Command == DpaCommands.Information)
        {
            return Enumeration();
        }

        var numbers = Enumerable.Range(request.Command, 14).ToList();
        return numbers.Take(numbers.FindLastIndex(Has) + 1).SelectMany(Information).ToArray();
    }

    /// <summary>Access, type and two parameters.</summary>
    private byte[] Information(int peripheral) =>
        (DpaPeripheral)peripheral switch
        {
            _ when !Has(peripheral) => new byte[4],
            _ when Scripts.Peripherals.Contains(peripheral) => [3, 0x80, 0, 0],
            DpaPeripheral.Coordinator or DpaPeripheral.Node => [3, (byte)(peripheral + 1), 56, 0],
            DpaPeripheral.OS => [3, 3, 0, 0],
            DpaPeripheral.EEPROM => [3, 4, .. Peripherals.SizeAndPiece(DpaPeripheral.EEPROM)],
            DpaPeripheral.EEEPROM => [3, 5, .. Peripherals.SizeAndPiece(DpaPeripheral.EEEPROM)],
            DpaPeripheral.RAM => [3, 6, .. Peripherals.SizeAndPiece(DpaPeripheral.RAM)],
            DpaPeripheral.LEDR or DpaPeripheral.LEDG => [3, 7, (byte)(peripheral - 6), 0],
            DpaPeripheral.SPI => [3, 8, 55, 0],
            DpaPeripheral.IO => [3, 9, 0x17, 0],
            DpaPeripheral.Thermometer => [1, 11, 0, 0],
            DpaPeripheral.PWM => [2, 13, 0, 0],
            DpaPeripheral.UART => [3, 10, 55, 0],
            DpaPeripheral.FRC => [3, 14, DpaFrcRound.FirstPart, 0],
            var standard => [3, (byte)peripheral, StandardPeripherals.VersionOf(standard), 0],
        };
}
