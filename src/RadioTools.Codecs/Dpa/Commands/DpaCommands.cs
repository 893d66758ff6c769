using System.Collections.Concurrent;

namespace RadioTools.Dpa;

/// <summary>The DPA command table. A command whose layout changed has a row for each range of versions.</summary>
internal static partial class DpaCommands
{
    public const int Information = 0x3F;

    private static readonly ConcurrentDictionary<int, DpaCommand[]> Tables = new();

    public static IEnumerable<DpaPeripheral> Peripherals => Enum.GetValues(typeof(DpaPeripheral)).Cast<DpaPeripheral>();

    /// <summary>A peripheral's rows, oldest first. Each table is built on first use, to keep start-up short.</summary>
    public static DpaCommand[] Of(DpaPeripheral peripheral) =>
        Tables.GetOrAdd((int)peripheral, number =>
            Array.ConvertAll(Build((DpaPeripheral)number), row => row with { Peripheral = (DpaPeripheral)number })
        );

    public static List<DpaCommand> Numbered(DpaPeripheral peripheral, int command, int? version)
    {
        var number = peripheral == DpaPeripheral.Explore && command != Information ? 0 : command;
        return [.. Of(peripheral).Where(row => row.Number == number && row.IsIn(version))];
    }

    public static DpaPeripheral ParsePeripheral(object? value)
    {
        if (Values.AsInteger(value) is not null)
        {
            return (DpaPeripheral)Values.ToInteger(value, "Peripheral", 0, 255);
        }

        var key = Names.Key(Values.Format(value));
        return key switch
        {
            "ENUMERATION" or "EXPLORATION" => DpaPeripheral.Explore,
            "REDLED" or "LEDRED" => DpaPeripheral.LEDR,
            "GREENLED" or "LEDGREEN" => DpaPeripheral.LEDG,
            "DALI" => DpaPeripheral.Light,
            _ when Values.Format(value).All(char.IsLetter)
                    && Enum.TryParse<DpaPeripheral>(key, ignoreCase: true, out var known) => known,
            _ => throw Names.Unknown(
                Values.Format(value),
                "a DPA peripheral or a number",
                Peripherals.Select(item => item.ToString())
            ),
        };
    }

    public static Term TermOf(DpaPeripheral peripheral) =>
        new(
            peripheral.ToString(),
            $"Its commands are {Values.Format(Of(peripheral).Select(row => row.Name).Distinct())}."
        );

    private static DpaCommand[] Build(DpaPeripheral peripheral) =>
        peripheral == DpaPeripheral.Explore ? Explore() : [.. OwnCommands(peripheral), PeripheralInformation()];

    private static DpaCommand[] OwnCommands(DpaPeripheral peripheral) =>
        peripheral switch
        {
            DpaPeripheral.Coordinator => Coordinator(),
            DpaPeripheral.Node => Node(),
            DpaPeripheral.OS => Os(),
            DpaPeripheral.EEPROM => Eeprom(),
            DpaPeripheral.RAM => Ram(),
            DpaPeripheral.EEEPROM => ExternalMemory(),
            DpaPeripheral.LEDR or DpaPeripheral.LEDG => Led(),
            DpaPeripheral.SPI => Spi(),
            DpaPeripheral.IO => Io(),
            DpaPeripheral.Thermometer => Thermometer(),
            DpaPeripheral.PWM => Pwm(),
            DpaPeripheral.UART => Uart(),
            DpaPeripheral.FRC => Frc(),
            DpaPeripheral.Sensor => Sensor(),
            DpaPeripheral.BinaryOutput => BinaryOutput(),
            DpaPeripheral.Light => Light(),
            DpaPeripheral.LegacyLight => LegacyLight(),
            _ => [],
        };

    private static DpaCommand PeripheralInformation() =>
        Row("PeripheralInformation", Information, Effect.Reads, [], [PeripheralTypes(4, 4)])
            .Does("Tells the peripheral's type and its two parameters, such as a memory's size.")
            .Also("Information", "Info", "GetPeripheralInformation")
            .As(() => new DpaPeripheralsResponse());

    private static DpaCommand[] Explore() =>
        [
            Row("Enumerate", Information, Effect.Reads, [], [.. DpaEnumerationResponse.Fields.Fields])
                .Does("Tells the DPA version, the hardware profile and which peripherals the device has.")
                .Also("Enumeration", "PeripheralEnumeration")
                .As(() => new DpaEnumerationResponse()),
            Row("MorePeripheralsInformation", 0, Effect.Reads, [], [PeripheralTypes(0, 56)])
                .Does("Tells the types and parameters of up to 14 peripherals at once.")
                .Also("MorePeripherals")
                .As(() => new DpaPeripheralsResponse()),
        ];

    private static Field PeripheralTypes(int min, int max) =>
        Field.Bytes("Data", min, max, 4).Means("For each peripheral: its extended type, its type and two parameters.");

    private static Field AnyData(string meaning) => Field.Bytes("Data", 0, DpaMessage.MaxData).Means(meaning);

    private static DpaCommand Row(
        string name,
        int number,
        Effect effect,
        Field[]? request = null,
        Field[]? reply = null
    ) => new(default, name, number, effect, new Layout(request ?? []), new Layout(reply ?? []));
}
