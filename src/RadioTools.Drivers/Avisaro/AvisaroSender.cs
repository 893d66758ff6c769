namespace RadioTools.Avisaro;

/// <summary>How much of a transfer the module acknowledged.</summary>
public sealed class AvisaroTransfer : RadioResult
{
    internal AvisaroTransfer(int handle, IRadioPort port)
    {
        Handle = handle;
        Port = port;
    }

    public int Handle { get; }

    public long BytesSent { get; internal set; }

    public long Packets { get; internal set; }

    /// <summary>The file on the module's card; null for a socket.</summary>
    public string? RemotePath { get; internal set; }
}

/// <summary>Cuts data of any length into send-data packets, holding one packet at a time.</summary>
internal sealed class AvisaroSender(AvisaroClient client, int handle, bool withCrc, int packetSize)
{
    /// <summary>The size of one TCP packet in the module's scripts. No limit is stated for this interface.</summary>
    public const int DefaultPacketSize = 1452;

    private const int FileBlockSize = 65536;

    private readonly byte[] _head =
    [
        (byte)AvisaroCodec.SendData.Number,
        .. Values.ToInteger(handle, "Handle", 0, AvisaroTextCommands.LastHandle).ToBigEndian(2),
    ];
    private readonly List<byte> _pending = new(
        Values.ToInteger(packetSize, "PacketSize", 1, AvisaroCodec.MaxPayload - AvisaroCodec.SendDataHeadSize)
    );
    private long _total;

    public AvisaroTransfer Result { get; } = new(handle, client.Link.Port);

    public RadioException Stopped(RadioException error) =>
        error.Subject == Result
            ? error
            : error.Adding($"{Result.BytesSent} byte(s) were acknowledged before that.", Result);

    public void Write(Job job, byte[] data) => Write(job, data, data.Length);

    public void Write(Job job, byte[] data, int count)
    {
        for (var at = 0; at < count; at++)
        {
            _pending.Add(data[at]);
            if (_pending.Count == packetSize)
            {
                Flush(job);
            }
        }
    }

    public void WriteFile(Job job, string path)
    {
        using var file = UserFiles.OpenRead(path);
        _total = file.CanSeek ? Result.BytesSent + file.Length : 0;
        var buffer = new byte[FileBlockSize];
        while (UserFiles.Guard(path, "read", () => file.Read(buffer, 0, buffer.Length)) is > 0 and var count)
        {
            Write(job, buffer, count);
        }
    }

    public void Flush(Job job)
    {
        if (_pending.Count == 0)
        {
            return;
        }

        byte[] payload = [.. _head, .. _pending];
        _pending.Clear();
        if (Job.ErrorOf(() => client.Packets.Send(job, payload, withCrc, $"the data for handle {handle}")) is { } error)
        {
            throw Stopped(error);
        }

        Result.BytesSent += payload.Length - _head.Length;
        if (++Result.Packets > 1)
        {
            job.Report($"{Result.BytesSent:N0} bytes sent", Result.BytesSent, _total);
        }
    }
}
