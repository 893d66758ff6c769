using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>One node's part in an FRC.</summary>
internal sealed class NodeFrc(Transceiver device, DpaFrcRound round)
{
    private const int NotHandled = 0xFF;

    private readonly DpaRequest? _embedded = DpaFrcCommands.Embedded(round.Command.Number, round.UserData);

    public Transceiver Device => device;

    public bool IsAcknowledgedBroadcast =>
        round.Command.Name is "AcknowledgedBroadcastBits" or "AcknowledgedBroadcastBytes";

    public bool RepeatsLastBroadcast => AddsOne && device.Has(DpaFrcCommands.Plus1RepeatsBroadcast);

    private bool AddsOne =>
        round.Command.Name is "MemoryReadPlus1" or "PrebondedMemoryRead4BPlus1"
        || (round.Command.Name == "MemoryRead4B" && UserData[0].Bit(0));

    private byte[] UserData => round.UserData;

    /// <summary>The node's first bit says that it is there, whatever it was asked.</summary>
    private int Unknown => round.Bits == 2 ? 1 : 0;

    public long Value(int responseTimeMs) =>
        round.Command.Name switch
        {
            _ when device.HandlesFrc(round.Command.Number) => device.Scripts.FrcValue(round),
            "PrebondedMemoryCompare" when !round.Command.IsIn(device.Version) => 3,
            _ when !round.Command.IsIn(device.Version) => Unknown,
            "Ping" or "Prebonding" => device.Prebonded is null ? 1 : 3,
            "UartSpiData" => device.Peripherals.HasSerialData ? 3 : 1,
            "AcknowledgedBroadcastBits" => _embedded is null || device.Accepts(_embedded.Hwpid) ? 1 : 2,
            "SupplyVoltage" => device.SupplyRange,
            "Temperature" or "AcknowledgedBroadcastBytes" => WholeDegrees(),
            "ResponseTime" => device.Standards?.ResponseTimeCode(UserData[0]) + 1 ?? NotHandled,
            "TestRfSignal" => device.TestRf(UserData[0], UserData[1], responseTimeMs),
            _ when round.Command.Standard is not null => StandardValue(responseTimeMs),
            _ when _embedded is null => Unknown,
            _ => MemoryValue(responseTimeMs),
        };

    public void RunAcknowledgedRequest()
    {
        if (_embedded is not null && device.IsListening)
        {
            device.Finish(device.Execute(_embedded.Content));
        }
    }

    private long StandardValue(int responseTimeMs) =>
        device.Standards?.FrcValue(round, responseTimeMs) ?? DpaSensorType.FrcNotImplemented;

    private int WholeDegrees() =>
        device.Temperature switch
        {
            null => 0x80,
            >= 0 and < 1 => 0x7F,
            { } degrees => (int)Math.Floor(degrees) & 0xFF,
        };

    /// <summary>Of the device's RAM, only the response to the embedded request can be read.</summary>
    private long MemoryValue(int responseTimeMs)
    {
        var outcome = device.Execute(_embedded!.Content);
        if (outcome.DelayMs > responseTimeMs)
        {
            return 0;
        }

        // A request and its response share the buffer, so a short response leaves the rest of the request there.
        byte[] buffer = [.. _embedded.Data, .. new byte[DpaFrcRound.BufferSize]];
        byte[] refusal = [(byte)outcome.Status, (byte)_embedded.Peripheral];
        (outcome.Status == DpaStatus.Ok ? outcome.Data : refusal).CopyTo(buffer, 0);
        long Memory(int addressAt, int size)
        {
            var offset = (int)UserData.LittleEndian(addressAt, 2) - DpaFrcCommands.ResponseBuffer;
            return offset is >= 0 and < DpaMessage.MaxData ? buffer.LittleEndian(offset, size) : 0;
        }

        return round.Command.Name switch
        {
            "PrebondedMemoryCompare" => MeetsCondition(Memory(addressAt: 5, size: 2)) ? 2 : 1,
            "MemoryRead" => Memory(addressAt: 0, size: 1),
            "MemoryReadPlus1" => (Memory(addressAt: 0, size: 1) + 1) & 0xFF,
            "PrebondedMemoryRead4BPlus1" => Memory(addressAt: 2, size: 4) + 1,
            "MemoryRead4B" => Memory(addressAt: 2, size: 4) + (UserData[0] & 1),
            _ => Unknown,
        };
    }

    private bool MeetsCondition(long found)
    {
        var wanted = UserData.LittleEndian(3, 2);
        return UserData[2].Bit(0) ? found >= wanted : found == wanted;
    }
}
