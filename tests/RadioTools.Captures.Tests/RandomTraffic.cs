using RadioTools.Avisaro;
using RadioTools.Dpa;
using RadioTools.Nivis;
using RadioTools.Wavecard;

namespace RadioTools.Tests;

internal sealed record Transfer(bool IsSent, byte[] Bytes);

/// <summary>Requests and answers whose data is made to look like the parts of a dump.</summary>
internal static class RandomTraffic
{
    public static readonly string[] Framings = ["Uart", "Cdc", "Wavecard", "Nivis", "Avisaro"];

    private static readonly string[] Traps =
    [
        "12 34 ab cd ef 01",
        "deadbeef",
        " TX: ",
        "<- ",
        "10:15:01",
        "| # ",
        "{",
        "\"\\",
        "   ",
        new('\0', 40),
    ];

    public static List<Transfer> Of(string framing, Random random)
    {
        List<Transfer> traffic = [];
        for (var exchanges = random.Next(2, 5); exchanges > 0; exchanges--)
        {
            Transfer[] exchange = [new(true, Frame(framing, true, random)), new(false, Frame(framing, false, random))];
            traffic.AddRange(random.Next(4) == 0 ? [.. exchange, .. exchange] : exchange);
        }

        return traffic;
    }

    private static byte[] Frame(string framing, bool isSent, Random random)
    {
        var data = Data(random);
        switch (framing)
        {
            case "Wavecard":
                return WavecardCodec.Wrap(isSent ? 0x20 : 0x30, [5, 0x19, 6, 0x30, 0x28, 0xB5, .. data]);
            case "Nivis":
                var id = random.Next(1, 256);
                return isSent ? NivisCodec.Request(4, 1, id, []) : NivisCodec.Response(4, 1, id, data);
            case "Avisaro":
                return AvisaroCodec.Wrap(isSent ? AvisaroCodec.CommandHeader : AvisaroCodec.AckHeader, [1, .. data]);
            default:
                var node = (byte)random.Next(1, 240);
                byte[] head = isSent ? [node, 0, 0x20, 1, 0xFF, 0xFF] : [node, 0, 0x20, 0x81, 0, 0, 0, 0x40];
                return DpaFraming.Named(framing).Wrap([.. head, .. data], isSent);
        }
    }

    private static byte[] Data(Random random)
    {
        List<byte> data = [];
        var size = random.Next(57);
        while (data.Count < size)
        {
            data.AddRange(random.Next(3) == 0 ? Traps[random.Next(Traps.Length)].AsAscii() : [(byte)random.Next(256)]);
        }

        return [.. data.Take(size)];
    }
}
