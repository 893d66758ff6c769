using System.Collections;
using System.Text.RegularExpressions;

namespace RadioTools.Dpa;

// The fields of the IQRF standards.
internal static partial class DpaFields
{
    /// <summary>The fields of OS Sleep, which a sensor FRC can carry too.</summary>
    // csharpier-ignore
    public static Field[] Sleep =>
    [
        Field.Word("Time").In("units of 2.097 s or 32.768 ms")
            .Means("How long to sleep; 0 sets no end. The short unit needs bit 4 of Control, and DPA 2.21."),
        Field.Byte("Control").Or(0).Taking("0 to 63").Means(
            "Bit 0 wakes on a falling pin and bit 3 on a rising one; bit 1 calibrates first, bit 2 blinks on "
            + "waking, bit 4 picks the short unit, and bit 5 sleeps deeply."),
    ];

    /// <summary>A sensor FRC's byte of options, and the sleep that its bit 0 announces.</summary>
    public static Field SleepAfterFrc
    {
        get
        {
            const string Form = "a hashtable such as @{ Time = 30 }, or false";
            var sleep = new Layout(Sleep);
            object Read(byte[] bytes) =>
                bytes.Length == 1 ? false : RadioField.Summarize(sleep.Split(bytes.Slice(1), 0));
            byte[] Write(object? value) =>
                value switch
                {
                    Arguments given => [1, .. sleep.Encode(given, "Sleep")],
                    _ when Values.AsBoolean(value) is false => [0],
                    _ => throw Values.Refuse(value, "Sleep", Form),
                };

            return new("Sleep", 1, 4, Read, Write)
            {
                Step = 3,
                Default = false,
                Form = Form,
                Members = sleep.Fields,
                Description = "Puts the sensors to sleep after the round.",
            };
        }
    }

    public static Field Outputs =>
        Indexed("Outputs", OutputBytes)
            .Taking("a hashtable from index 0 to 31 to $true, $false, or a time such as '30s' or '5min'")
            .Means("The outputs to change, and their new states.");

    public static Field Lights =>
        Indexed("Lights", LightBytes)
            .In("%")
            .Taking("a hashtable from index 0 to 31 to 0 to 100 %, 'Keep', or @{ Level = 50; Time = '5min' }")
            .Means("The lights to change, and their levels or steps.");

    public static Field DaliCommands =>
        Field.Bytes("Commands", 2, 56, 2) with
        {
            Write = DaliBytes,
            Form = "1 to 28 numbers from 0 to 65535",
            Description = "The DALI commands, each an address byte and then a command byte.",
        };

    /// <summary>A bitmap of indexes and then an entry for each, from a hashtable keyed by index.</summary>
    private static Field Indexed(string name, Func<object?, byte[]> entry) =>
        Field.Bytes(name, 4, DpaMessage.MaxData) with
        {
            Write = value =>
                value is IDictionary table ? IndexedBytes(table, name, entry) : Values.ToBytes(value, name),
        };

    private static byte[] IndexedBytes(IDictionary table, string name, Func<object?, byte[]> entry)
    {
        var items = table
            .Keys.Cast<object>()
            .Select(key => (Index: Values.ToInteger(key, $"An index of {name}", 0, 31), Value: table[key]))
            .OrderBy(item => item.Index)
            .ToList();
        return [.. items.Select(item => item.Index).ToBitmap(4), .. items.SelectMany(item => entry(item.Value))];
    }

    private static byte[] OutputBytes(object? state) =>
        Values.AsBoolean(state) switch
        {
            true => [1],
            false => [0],
            null => [OnTime(state, "An output")],
        };

    private static byte[] LightBytes(object? level)
    {
        if (level is not Arguments timed)
        {
            return [Level(level)];
        }

        timed.TryGetValue("Level", out var percent);
        timed.TryGetValue("Time", out var time);
        return [(byte)(Level(percent) | 0x80), OnTime(time, "Time", shortestMinutes: 1)];
    }

    private static byte[] DaliBytes(object? value) =>
        value is byte[] or string
            ? Values.ToBytes(value, "Commands")
            : [.. Values.ToList(value).SelectMany(Field.BigWord("Commands").Write)];

    private static byte Level(object? level) =>
        level is "Keep" or "keep"
            ? (byte)0x7F
            : (byte)Values.ToInteger(level, "A light's level in percent (or 'Keep')", 0, 100);

    private static byte OnTime(object? time, string name, int shortestMinutes = 2)
    {
        var allowed = $"on, off, or a time from '1s' to '127s' or '{shortestMinutes}min' to '127min'";
        var parts = Regex.Match(Values.Format(time).Trim().ToUpperInvariant(), "^([0-9]+) ?(S|MIN)$").Groups;
        var count = Values.AsInteger(parts[1].Value) ?? 0;
        return parts[2].Value switch
        {
            "S" when count is >= 1 and <= 127 => (byte)(0x80 | count),
            "MIN" when count >= shortestMinutes && count <= 127 => (byte)count,
            _ => throw Values.Refuse(time, name, allowed),
        };
    }
}
