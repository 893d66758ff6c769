using System.Net;
using System.Net.Sockets;
using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>What goes over the wire to a broker that knows only MQTT 3.1.1, in the packets of that standard.</summary>
public sealed class OldBrokerTests : IDisposable
{
    private const int PatienceMs = 30_000;
    private const int LevelAt = 6;
    private const int FlagsAt = 7;
    private const byte CleanSession = 0x02;
    private const byte PublishAtMostOnce = 0x30;
    private const byte Retained = 0x01;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public void Dispose() => _listener.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_request_is_published_once_and_only_its_own_fresh_reply_counts(bool saysWhy)
    {
        _listener.Start();
        var name = $"mqtt://{_listener.LocalEndpoint}?request=in&response=out";
        var asking = Task.Run(() =>
        {
            using var port = Rig.Opener.Open(new(Rig.Opener.Parse(name)), default);
            var error = Record.Exception(() => port.Client.GetInfo(Job.None));
            return (error, port.Statistics.FramesReceived);
        });
        using (var first = await Accept())
        {
            Assert.Equal(5, Read(first).Body[LevelAt]);
            first.Write(saysWhy ? [0x20, 2, 0, 1] : []);
        }

        using var stream = await Accept();
        var connect = Read(stream).Body;
        Assert.Equal((4, CleanSession), (connect[LevelAt], connect[FlagsAt]));
        stream.Write([0x20, 2, 0, 0]);
        var subscribe = Read(stream).Body;
        stream.Write([0x90, 3, subscribe[0], subscribe[1], 0]);

        var (kind, body) = Read(stream);
        Assert.Equal(PublishAtMostOnce, kind);
        var padding = new string(' ', ChannelLimits.LargestMessage);
        var startUp = """{"mType":"iqrfRaw","data":{"msgId":"async","rsp":{"rData":"00.00.ff.3f.00.00.80.00"}}}""";
        Publish(stream, PublishAtMostOnce | Retained, startUp);
        Publish(stream, PublishAtMostOnce, """{"mType":"messageError","data":{"msgId":"undefined","status":-1}}""");
        Publish(stream, PublishAtMostOnce, "{}" + padding);
        Publish(stream, PublishAtMostOnce, body.Slice(4).AsText() + padding);

        var (failure, frames) = await asking;
        Assert.Contains("limit of 1 MiB", failure!.Message);
        Assert.Equal(1, frames);
    }

    [Fact]
    public async Task The_reason_of_a_newer_broker_for_a_disconnect_is_passed_on()
    {
        _listener.Start();
        var name = $"mqtt://{_listener.LocalEndpoint}?clientId=laptop-7";
        var asking = Task.Run(() =>
        {
            using var port = Rig.Opener.Open(new(Rig.Opener.Parse(name)), default);
            return Record.Exception(() => port.Client.GetInfo(Job.None));
        });
        using var stream = await Accept();
        Assert.EndsWith("laptop-7", Encoding.ASCII.GetString(Read(stream).Body));
        stream.Write([0x20, 3, 0, 0, 0]);
        var subscribe = Read(stream).Body;
        stream.Write([0x90, 4, subscribe[0], subscribe[1], 0, 0]);
        Read(stream);
        stream.Write([0xE0, 2, 0x87, 0]);
        Assert.Matches("0x87, NotAuthorized.*access rules", (await asking)!.Message);
    }

    private static (int Kind, byte[] Body) Read(Stream stream)
    {
        var kind = stream.ReadByte();
        var length = stream.ReadByte();
        var body = new byte[length < 0x80 ? length : (length & 0x7F) + (stream.ReadByte() << 7)];
        stream.ReadExactly(body);
        return (kind, body);
    }

    private static void Publish(Stream stream, byte kind, string payload)
    {
        byte[] body = [0, 3, .. "out".AsAscii(), .. payload.AsAscii()];

        // MQTT writes a length as BinaryWriter does.
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(kind);
        writer.Write7BitEncodedInt(body.Length);
        writer.Write(body);
    }

    private async Task<NetworkStream> Accept()
    {
        var socket = await _listener.AcceptSocketAsync().WaitAsync(TimeSpan.FromMilliseconds(PatienceMs));
        return new(socket, ownsSocket: true) { ReadTimeout = PatienceMs };
    }
}
