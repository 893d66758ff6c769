using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>A transceiver's SPI interface, byte by byte: its status, its buffer and its checksums.</summary>
internal sealed class SpiSlave(SimulatedDevice device, Transceiver transceiver, SpiFaults faults)
{
    /// <summary>How long the buffer stays full after a write, until DPA has looked at it.</summary>
    private const int HandlingMs = 5;
    private const int SuspendedMs = 80;
    private const int MostWaiting = 64;

    private readonly Queue<byte[]> _waiting = new();
    private readonly List<byte> _heard = [];
    private (byte Status, double Until) _passing;
    private byte[] _answer = [];
    private byte _statusBefore;
    private int? _damagedIn;
    private int? _damagedOut;

    private double Now => device.Clock.EventTime;

    private byte Status =>
        faults.Status switch
        {
            { } stuck => stuck,
            _ when !transceiver.IsPowered => DpaSpiStatus.Fault,
            _ when Now < _passing.Until => _passing.Status,
            _ when _waiting.Count > 0 => DpaSpiStatus.Offering(_waiting.Peek().Length),
            _ when !transceiver.IsListening => DpaSpiStatus.Disabled,
            _ => DpaSpiStatus.Ready,
        };

    public void Offer(byte[] message)
    {
        if (_waiting.Count < MostWaiting)
        {
            _waiting.Enqueue(message);
        }
    }

    /// <summary>Select was released, or the bytes came too fast: a packet that is under way is lost.</summary>
    public void Abandon() => _heard.Clear();

    public void LosePower() => _waiting.Clear();

    /// <returns>The byte that goes out while this one comes in.</returns>
    public byte Shift(byte sent)
    {
        var at = _heard.Count;
        if (at == 0 && sent != DpaSpiPacket.MessageCommand)
        {
            return faults.AsRead(Status);
        }

        if (at < DpaSpiPacket.HeadSize)
        {
            return TakeHead(sent);
        }

        _heard.Add(at == _damagedIn ? faults.Damaged(sent) : sent);
        var answer = at < _answer.Length ? _answer[at] : Finish();
        return at == _damagedOut ? faults.Damaged(answer) : answer;
    }

    private byte TakeHead(byte sent)
    {
        _heard.Add(sent);
        if (_heard.Count == 1)
        {
            _statusBefore = Status;
        }
        else if (DpaSpiPacket.LengthOf(sent) is { } length)
        {
            PrepareAnswer(sent, length);
        }
        else
        {
            Abandon();
        }

        return _statusBefore;
    }

    /// <summary>The buffer goes out at any length that is asked for, so a wrong length has a good CRCS too.</summary>
    private void PrepareAnswer(byte type, int length)
    {
        byte[] buffer = [.. _waiting.FirstOrDefault() ?? [], .. new byte[length]];
        var data = buffer.Slice(0, length);
        _answer = [_statusBefore, _statusBefore, .. data, DpaSpiPacket.Crcs(type, data)];
        _damagedIn = DpaSpiPacket.HeadSize + faults.PlaceToDevice(length + 1);
        _damagedOut = DpaSpiPacket.HeadSize + faults.PlaceToHost(length + 2);
    }

    /// <returns>The verdict on the packet.</returns>
    private byte Finish()
    {
        byte[] packet = [.. _heard];
        _heard.Clear();
        var isWrite = DpaSpiPacket.IsWrite(packet[1]);
        var isAllowed = isWrite ? _statusBefore == DpaSpiStatus.Ready : DpaSpiStatus.WaitingBytes(_statusBefore) > 0;
        if (!isAllowed)
        {
            return _statusBefore;
        }

        var isGood = packet[^2] == DpaSpiPacket.Crcm(packet[0], packet[1], DpaSpiPacket.Data(packet));
        var verdict = isGood ? DpaSpiStatus.Full : DpaSpiStatus.BadChecksum;
        if (isWrite)
        {
            TakeWrite(packet, verdict);
        }
        else
        {
            EndRead();
        }

        return verdict;
    }

    private void TakeWrite(byte[] packet, byte verdict)
    {
        _passing = (verdict, Now + HandlingMs);
        if (verdict == DpaSpiStatus.Full)
        {
            device.Wire.ToDevice(packet);
        }
    }

    /// <summary>No source promises that a message is offered again after a bad read, so it is not.</summary>
    private void EndRead()
    {
        if (_waiting.Count > 0)
        {
            _waiting.Dequeue();
        }

        if (_waiting.Count == 0 && faults.GetsBusy())
        {
            _passing = (DpaSpiStatus.Suspended, Now + SuspendedMs);
        }
    }
}
