using System.Collections;
using System.Text.RegularExpressions;

namespace RadioTools.Dpa;

// The fields of the IQRF standards.
internal static partial class DpaFields
{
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
