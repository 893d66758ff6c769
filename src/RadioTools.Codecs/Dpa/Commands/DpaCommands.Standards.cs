using static RadioTools.Effect;

namespace RadioTools.Dpa;

internal static partial class DpaCommands
{
    /// <summary>In place of a voltage, this reads the output without setting it.</summary>
    private const int KeepVoltage = 0x8000;

    // csharpier-ignore
    private static DpaCommand[] Sensor()
    {
        Field[] request =
        [
            Field.Bitmap("Sensors", 4, 0, 31).Optional().Means("The indexes to read; left out, the first sensor."),
            Field.Bytes("WrittenData", 0, 50, 5).Means("For each sensor to write to, its index and four bytes."),
        ];
        var types = Field.Bytes("Types", 0, 32).Means("The type of each sensor, in the order of their indexes.");
        var beamed = AnyData("Each sensor's type, and its value as an FRC codes it.");
        return Standard(
            Row("ReadSensors", 0x00, Reads, request, [AnyData("The values, in the order of their indexes.")])
                .Does("Reads the values of the chosen sensors.").As(() => new DpaSensorResponse()),
            Row("ReadSensorsWithTypes", 0x01, Reads, request, [AnyData("Each sensor's type, then its value.")])
                .Does("Reads the chosen sensors, each with its type.").Also("Read").As(() => new DpaSensorResponse()),
            Row("Enumerate", 0x3E, Reads, [], [types])
                .Does("Lists the device's sensors.").As(() => new DpaSensorListResponse()),
            Row("Beaming", 0x7B, Acts, [beamed], [beamed])
                .Does("Carries the values that a beaming sensor sends unasked.").As(() => new DpaSensorResponse()));
    }

    // csharpier-ignore
    private static DpaCommand[] BinaryOutput()
    {
        var before = Field.Bitmap("PreviouslyOn", 4, 0, 31).Means("The outputs that were on before.");
        return Standard(
            Row("SetOutput", 0x00, Acts, [DpaFields.Outputs], [before])
                .Does("Turns outputs on, off, or on for a time.").Also("Set").As(() => new DpaOutputsResponse()),
            CountItems().Does("Tells how many outputs the device has."));
    }

    // csharpier-ignore
    private static DpaCommand[] Light()
    {
        var before = Field.Word("Millivolts", 0, 10000).In("mV").Means("The voltage before this request.");
        var wanted = Field.Word("Millivolts", 0, 10000).In("mV").Or(KeepVoltage)
            .Means("The new voltage. The default only reads it.") with { Write = Millivolts };
        var answers = Field.Bytes("Answers", 2, 56, 2).Means("A status and a value for each command.");
        return Standard(
            Row("SendCommands", 0x00, Acts, [DpaFields.DaliCommands], [answers])
                .Does("Sends DALI commands, and waits for their answers.")
                .Also("SendLdiCommands").As(() => new DpaDaliResponse()).Sized(data => data.Length),
            Row("SendCommandsAsync", 0x01, Acts, [DpaFields.DaliCommands])
                .Does("Sends DALI commands without waiting for answers.").Also("SendLdiCommandsAsync"),
            Row("SetVoltage", 0x02, Acts, [wanted], [before])
                .Does("Sets or reads the 0-10 V output.").Also("SetLai").As(() => new DpaLightVoltageResponse()));
    }

    // csharpier-ignore
    private static DpaCommand[] LegacyLight()
    {
        var before = Field.Bytes("Levels", 0, 32).In("%").Taking("a byte for each light, from 0 to 100 %")
            .Means("The level that each chosen light had before.");

        DpaCommand Power(string name, int number) =>
            Row(name, number, Acts, [DpaFields.Lights], [before])
                .As(() => new DpaLightLevelsResponse()).Sized(data => data.Slice(0, 4).SetBits().Count());

        return Standard(
            Power("SetPower", 0).Does("Sets the levels of the chosen lights."),
            Power("IncrementPower", 1).Does("Raises the levels of the chosen lights."),
            Power("DecrementPower", 2).Does("Lowers the levels of the chosen lights."),
            CountItems().Does("Tells how many lights the device has."));
    }

    private static DpaCommand CountItems() =>
        Row("Enumerate", 0x3E, Reads, [], [Field.Byte("ItemCount", 0, 32).Means("How many there are.")])
            .As(() => new DpaCountResponse());

    private static byte[] Millivolts(object? value) =>
        Values.AsInteger(value) == KeepVoltage
            ? KeepVoltage.ToLittleEndian(2)
            : Field.Word("Millivolts", 0, 10000).Write(value);

    private static DpaCommand[] Standard(params DpaCommand[] rows) =>
        Array.ConvertAll(rows, row => row.In(DpaFeature.Standards));
}
