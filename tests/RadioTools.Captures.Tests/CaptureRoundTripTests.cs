using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>Random traffic of every family, written in each layout, comes back exactly.</summary>
public class CaptureRoundTripTests
{
    /// <summary>RADIOTOOLS_CAPTURE_ROUNDS asks for a longer run.</summary>
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("RADIOTOOLS_CAPTURE_ROUNDS"),
        out var rounds
    )
        ? rounds
        : 3;

    public static TheoryData<string> Dumps => [.. CaptureWriters.Dumps.Keys];

    public static TheoryData<string> Dialogues => [.. CaptureWriters.Dialogues.Keys];

    public static TheoryData<string> Gateways => [.. CaptureWriters.Gateways.Keys];

    public static TheoryData<string> Buses => [.. CaptureWriters.Buses.Keys];

    [Fact]
    public void Raw_bytes_come_back()
    {
        foreach (var traffic in Traffic(RandomTraffic.Framings))
        {
            Assert.Equal(Frames(traffic), Imported.Of(Stream(traffic)).Frames);
        }
    }

    [Theory]
    [MemberData(nameof(Dumps))]
    public void A_dump_comes_back(string layout)
    {
        foreach (var traffic in Traffic(RandomTraffic.Framings))
        {
            Assert.Empty(Check(traffic, CaptureWriters.Dumps[layout](Stream(traffic))).Warnings);
        }
    }

    [Theory]
    [MemberData(nameof(Dialogues))]
    public void A_dialogue_comes_back_with_its_directions(string layout)
    {
        var (header, write) = CaptureWriters.Dialogues[layout];
        foreach (var traffic in Traffic(RandomTraffic.Framings))
        {
            Assert.Equal(
                Ways(traffic),
                Check(traffic, traffic.SelectMany(write).Prepend(header).SkipWhile(line => line == "")).Ways
            );
        }
    }

    [Theory]
    [MemberData(nameof(Gateways))]
    public void A_gateways_log_comes_back(string layout)
    {
        foreach (var traffic in Traffic("Bare", "Bare", "Bare"))
        {
            Assert.Equal(Ways(traffic), Check(traffic, traffic.SelectMany(CaptureWriters.Gateways[layout])).Ways);
        }
    }

    [Theory]
    [MemberData(nameof(Buses))]
    public void A_bus_comes_back(string layout)
    {
        foreach (var traffic in Traffic("Spi"))
        {
            Assert.Equal(
                Ways(traffic),
                Check(traffic, CaptureWriters.Buses[layout]([.. traffic.SelectMany(DpaClocks)])).Ways
            );
        }

        foreach (var traffic in Traffic("Nivis"))
        {
            Assert.Equal(
                Ways(traffic),
                Check(traffic, CaptureWriters.Buses[layout]([.. traffic.SelectMany(NivisClocks)])).Ways
            );
        }
    }

    /// <summary>A poll, then a packet without its last status check, as the vendor's library sends it.</summary>
    private static IEnumerable<(byte, byte)> DpaClocks(Transfer transfer)
    {
        var (frame, size) = (transfer.Bytes, transfer.Bytes.Length);
        var packet = transfer.IsSent
            ? frame.Zip(new byte[size])
            : DpaSpiPacket.Read(size - DpaSpiPacket.Overhead).Zip(frame);
        return packet.SkipLast(1).Prepend((DpaSpiStatus.Check, DpaSpiStatus.Ready));
    }

    private static IEnumerable<(byte, byte)> NivisClocks(Transfer transfer) =>
        transfer.Bytes.Select(value => transfer.IsSent ? ((byte)0xFF, value) : (value, (byte)0));

    private static IEnumerable<List<Transfer>> Traffic(params string[] framings) =>
        Enumerable
            .Range(0, Rounds * framings.Length)
            .Select(seed => RandomTraffic.Of(framings[seed % framings.Length], new(seed)));

    private static byte[] Stream(List<Transfer> traffic) => [.. traffic.SelectMany(transfer => transfer.Bytes)];

    private static List<string> Frames(List<Transfer> traffic) =>
        traffic.ConvertAll(transfer => HexText.Format(transfer.Bytes));

    private static List<string> Ways(List<Transfer> traffic) =>
        traffic.ConvertAll(transfer => transfer.IsSent ? "Sent" : "Received");

    private static Imported Check(List<Transfer> traffic, IEnumerable<string> lines)
    {
        var text = string.Join("\n", lines);
        var imported = Imported.Text(text);
        var report = string.Join("\n", [.. imported.Errors, .. imported.Frames.Except(Frames(traffic)), text]);
        Assert.True(imported.Errors.Count == 0 && Frames(traffic).SequenceEqual(imported.Frames), report);
        return imported;
    }
}
