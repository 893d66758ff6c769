namespace RadioTools.Wavecard;

/// <summary>Some of a meter's parameters, by number.</summary>
internal sealed class MeterImage : SortedDictionary<byte, byte[]>;

/// <summary>A meter's numbered parameters, and the requests that read and write them.</summary>
internal static class MeterParameters
{
    public const byte OperatingMode = 0x01;
    public const byte WakeupScheme = 0x02;
    public const byte RecordCount = 0x0B;
    public const byte ApplicationStatus = 0x20;
    public const byte AlarmSwitches = 0x22;
    public const byte AlarmRepeaterCount = 0xB0;
    public const byte FirstAlarmRepeater = 0xB1;
    public const byte AlarmRecipient = 0xB4;

    public const int MostInRequest = 9;

    /// <summary>The status of a write that was taken.</summary>
    public const byte Updated = 0x00;

    /// <summary>The status of a refused write, and the data of a parameter that the meter does not know.</summary>
    public const byte Refused = 0xFF;

    private const int HeaderSize = 2;

    public static byte[] ReadRequest(IReadOnlyList<(byte Number, int Size)> wanted)
    {
        var items = wanted.SelectMany(item => new[] { item.Number, (byte)item.Size });
        return [WavecardApplication.ReadParameters, (byte)wanted.Count, .. items];
    }

    public static byte[] WriteRequest(IReadOnlyList<KeyValuePair<byte, byte[]>> values) =>
        Join(WavecardApplication.WriteParameters, values);

    /// <summary>A code, a count, and each parameter's number, size and data: a write, or the reply to a read.</summary>
    public static byte[] Join(byte code, IReadOnlyList<KeyValuePair<byte, byte[]>> values)
    {
        static byte[] Item(KeyValuePair<byte, byte[]> value) => [value.Key, (byte)value.Value.Length, .. value.Value];
        return [code, (byte)values.Count, .. values.SelectMany(Item)];
    }

    /// <summary>The reverse of <see cref="Join"/>. Null where the sizes do not add up.</summary>
    public static List<KeyValuePair<byte, byte[]>>? Split(byte[] payload)
    {
        var values = new List<KeyValuePair<byte, byte[]>>();
        var at = HeaderSize;
        while (at + HeaderSize <= payload.Length && at + HeaderSize + payload[at + 1] <= payload.Length)
        {
            var data = payload.Slice(at + HeaderSize, payload[at + 1]);
            values.Add(new(payload[at], data));
            at += HeaderSize + data.Length;
        }

        return at == payload.Length && values.Count == payload[1] ? values : null;
    }

    /// <summary>The values of a reply, without those that the meter does not know.</summary>
    public static IEnumerable<KeyValuePair<byte, byte[]>> ReadReply(
        IReadOnlyList<(byte Number, int Size)> asked,
        byte[] reply
    )
    {
        var values = Split(reply) ?? throw WavecardApplication.Malformed("the sizes of its parameters do not add up");
        if (!values.Select(value => value.Key).SequenceEqual(asked.Select(item => item.Number)))
        {
            throw WavecardApplication.Malformed("it holds other parameters than those asked for");
        }

        return values.Where((value, at) => value.Value.Length == asked[at].Size && !IsUnknown(value.Key, value.Value));
    }

    /// <summary>The numbers of the parameters that the meter did not take.</summary>
    public static List<byte> RefusedIn(IReadOnlyList<KeyValuePair<byte, byte[]>> written, byte[] reply)
    {
        var fits = reply.Length == HeaderSize + (2 * written.Count);
        var statuses = fits ? reply.Slice(HeaderSize).InGroupsOf(2).ToList() : [];
        if (!statuses.Select(status => status[0]).SequenceEqual(written.Select(value => value.Key)))
        {
            throw WavecardApplication.Malformed("it does not give a status for each parameter that was written");
        }

        return [.. statuses.Where(status => status[1] != Updated).Select(status => status[0])];
    }

    // For the other parameters, FF is also a value.
    private static bool IsUnknown(byte number, byte[] data) =>
        number is OperatingMode or WakeupScheme or AlarmSwitches or RecordCount or AlarmRepeaterCount
        && data.All(part => part == Refused);
}
