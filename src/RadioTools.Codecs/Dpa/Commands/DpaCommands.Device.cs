using static RadioTools.Effect;

namespace RadioTools.Dpa;

internal static partial class DpaCommands
{
    // csharpier-ignore
    private static DpaCommand[] Memory(Field address, int longest, string limit = "") =>
    [
        Row("Read", 0, Reads, [address, ReadLength(longest)], [BytesRead])
            .Does($"Reads bytes from this memory{limit}.").Sized(data => data[1]),
        Row("Write", 1, Acts, [address, BytesToWrite(longest)]).Does($"Writes bytes to this memory{limit}."),
    ];

    private static Field Offset(string range) =>
        Field.Byte("Address").Taking(range).Means("The first byte, counted from the peripheral's start.");

    private static DpaCommand[] Eeprom() =>
        Memory(Offset("0 to 191, or to 63 on a coordinator"), 55, ", at most 32 at a time below DPA 2.28");

    // csharpier-ignore
    private static DpaCommand[] Ram()
    {
        var address = Field.Word("Address").Means("The first byte, as an address of the microcontroller.");
        return
        [
            .. Memory(Offset("0 to 47, or to 79 on TR-7xG"), 55),
            Row("ReadAny", 0x0F, Reads, [address, ReadLength(54)], [BytesRead])
                .Does("Reads the microcontroller's memory, also outside the RAM peripheral.")
                .In(DpaFeature.RamReadAny).Sized(data => data[2]),
        ];
    }

    /// <summary>Read and Write address 16-byte blocks. The extended pair addresses bytes.</summary>
    // csharpier-ignore
    private static DpaCommand[] ExternalMemory()
    {
        static Field Address(int last) => Field.Word("Address", 0, last).Means("The address of the first byte.");
        var block = Field.Byte("Address").Means("The number of a 16-byte block.");
        return
        [
            .. Memory(block, 16).Select(row => row.In(DpaFeature.BlockEeeprom)),
            Row("XRead", 2, Reads, [Address(0x7FFF), ReadLength(54)], [BytesRead])
                .Does("Reads the external EEPROM from any byte.")
                .Also("ExtendedRead").In(DpaFeature.ExtendedEeeprom).Sized(data => data[2]),
            Row("XWrite", 3, Acts, [Address(0x3FFF), BytesToWrite(54)])
                .Does("Writes the external EEPROM from any byte; below DPA 3.03, within one 64-byte page.")
                .Also("ExtendedWrite").In(DpaFeature.ExtendedEeeprom),
        ];
    }

    private static Field BytesRead => AnyData("The bytes that were read.");

    private static Field ReadLength(int longest) =>
        Field.Byte("Length", 1, longest).In("bytes").Means("How many bytes to read.");

    private static Field BytesToWrite(int longest) => Field.Bytes("Data", 1, longest).Means("The bytes to write.");

    // csharpier-ignore
    private static DpaCommand[] Led() =>
    [
        Row("Off", 0, Sets).Does("Turns the LED off.").Also("SetOff"),
        Row("On", 1, Sets).Does("Turns the LED on.").Also("SetOn"),
        Row("Get", 2, Reads, [], [Field.Flag("IsOn").Means("Whether the LED is lit.")])
            .Does("Tells whether the LED is on.").In(DpaFeature.LedGet).As(() => new DpaLedResponse()),
        Row("Pulse", 3, Acts).Does("Flashes the LED once."),
        Row("Flashing", 4, Sets).Does("Keeps the LED flashing.").Also("Flash").In(DpaFeature.LedFlashing),
    ];

    // csharpier-ignore
    private static DpaCommand[] Io()
    {
        var pins = Field.Records("Pins", 1, 18, DpaFields.Pins).Means("The pins to change, a port at a time.");
        var ports = Field.Bytes("Ports", 1, 8).Means("The levels of the pins: a byte for each port, from A.");
        return
        [
            Row("Direction", 0, Acts, [pins])
                .Does("Makes pins inputs (1) or outputs (0). With 16 added to Port, it turns pull-ups on or off."),
            Row("Set", 1, Acts, [DpaFields.IoSteps])
                .Does("Sets the levels of output pins, with waits between the steps if wanted.").ThenDeaf(IoDelaysMs),
            Row("Get", 2, Reads, [], [ports]).Does("Reads the levels of all pins.").As(() => new DpaIoResponse()),
        ];
    }

    // csharpier-ignore
    private static DpaCommand[] Thermometer()
    {
        Field[] reply =
        [
            Signed(Field.Byte("Degrees"), 8).In("°C").Means("Whole degrees, not rounded; -128 means no sensor."),
            Signed(Field.Word("Sixteenths"), 12).In("sixteenths of °C").Means("The full reading, good to 0.5 °C."),
        ];
        return
        [
            Row("Read", 0, Reads, [], reply)
                .Does("Reads the transceiver's own thermometer.").As(() => new DpaThermometerResponse()),
        ];
    }

    /// <summary>A reply's number whose low bits are a two's complement.</summary>
    private static Field Signed(Field field, int bits)
    {
        var sign = 1 << (bits - 1);
        int Read(byte[] bytes)
        {
            var raw = (int)bytes.LittleEndian(0, bytes.Length);
            return (raw & (sign - 1)) - (raw & sign);
        }

        return field with
        {
            Read = bytes => Read(bytes),
            Minimum = -sign,
            Maximum = sign - 1,
        };
    }

    // csharpier-ignore
    private static DpaCommand[] Pwm()
    {
        Field[] request =
        [
            DpaFields.PwmControl,
            Field.Byte("Period").Means("The value for the timer's period register."),
            Field.Byte("Duty").Means("The upper eight bits of the ten-bit duty."),
        ];
        return [Row("Set", 0, Sets, request).Does("Starts the PWM output; three zeros stop it.").In(DpaFeature.Pwm)];
    }

    // csharpier-ignore
    private static DpaCommand[] Spi() =>
    [
        WriteRead("WriteRead", 0)
            .Does("Writes to the node's SPI, and reads what comes back.").Also("WriteAndRead").In(DpaFeature.Spi),
    ];

    // csharpier-ignore
    private static DpaCommand[] Uart()
    {
        static DpaCommand Open(int fastest) =>
            Row("Open", 0, Acts, [DpaFields.BaudRateUpTo("BaudRate", fastest).Means("The speed of the node's UART.")])
                .Does("Opens the node's UART at a baud rate.");

        return
        [
            Open(115200).In(DpaFeature.Baud230400.Earlier()),
            Open(230400).In(DpaFeature.Baud230400),
            Row("Close", 1, Sets).Does("Closes the node's UART."),
            WriteRead("WriteRead", 2)
                .Does("Writes to the node's UART, and reads what it has received.").Also("WriteAndRead"),
            WriteRead("ClearWriteRead", 3)
                .Does("Drops what the node's UART has received, then writes and reads.").In(DpaFeature.UartClear),
        ];
    }

    private static DpaCommand WriteRead(string name, int number)
    {
        var data = Field.Bytes("Data", 0, 55).Means("The bytes for the attached device.");
        return Row(name, number, Acts, [DpaFields.ReadTimeout, data], [BytesRead]).Slow(ReadTimeoutMs);
    }

    private static int ReadTimeoutMs(byte[] data) => data[0] == DpaFields.NoReading ? 0 : data[0] * 10;

    private static int IoDelaysMs(byte[] data) =>
        data.InGroupsOf(3).Where(step => step[0] == DpaFields.IoDelay).Sum(step => (int)step.LittleEndian(1, 2));
}
