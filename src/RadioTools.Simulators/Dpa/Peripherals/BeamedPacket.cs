using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>A beaming sensor's last packet, as an aggregating repeater keeps it.</summary>
internal sealed class BeamedPacket(IEnumerable<(DpaSensorType Type, double? Value)> sensors)
{
    private const int BinaryData7 = 0x81;
    private const int BinaryData30 = 0xA0;

    private readonly List<(DpaSensorType Type, double? Value)> _sensors = [.. sensors];
    private readonly HashSet<int> _read = [];

    /// <summary>The answer in the sensor's place. A value is given once, but for the parts of binary data.</summary>
    public long Take(DpaFrcRound round)
    {
        var (code, index) = (round.UserData[1], round.UserData.ElementAtOrDefault(2));
        var places = Enumerable.Range(0, _sensors.Count).Where(at => code == 0 || _sensors[at].Type.Code == code);
        if (places.Skip(index & 31).ToList() is not [var place, ..])
        {
            return DpaSensorType.FrcNotImplemented;
        }

        var (type, value) = _sensors[place];
        var part = PartOfBinaryData(type, (long)(value ?? 0), round.Bits, index >> 5);
        var raw = part ?? (round.Bits == 2 ? DpaSensorType.FrcNotImplemented : type.ToFrc(value, round.Bits));
        if (raw == DpaSensorType.FrcNotImplemented)
        {
            return raw;
        }

        var isThere = part is null ? _read.Add(place) : !_read.Contains(place);
        return isThere ? raw : 0;
    }

    private static long? PartOfBinaryData(DpaSensorType type, long data, int bits, int part) =>
        (type.Code, bits) switch
        {
            (BinaryData7, 2) => 2 + ((data >> part) & 1),
            (BinaryData30, 16) => ((data >> (15 * (part & 1))) & 0x7FFF) + DpaSensorType.FrcReserved,
            _ => null,
        };
}
