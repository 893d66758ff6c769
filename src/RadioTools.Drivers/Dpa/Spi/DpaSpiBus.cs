namespace RadioTools.Dpa;

/// <summary>
/// Clocks statuses and packets with the gaps that a transceiver needs. As in the vendor's library, each byte is a
/// call of its own.
/// </summary>
internal sealed class DpaSpiBus(ISpiHardware hardware, bool isSlow, RadioClock clock)
{
    public const int SpeedHz = 250_000;
    public const int FastGapUs = 150;
    public const int SlowGapUs = 800;

    private const int SelectUs = 10;
    private const int FastReleaseUs = 5;

    /// <summary>A status has no checksum, and a misread length would cut a message short unnoticed.</summary>
    private const int AgreeingReads = 3;
    private const int MostReads = 12;

    private bool _owesGap;

    /// <summary>One read, which is enough to see that nothing waits.</summary>
    public byte PeekStatus() =>
        isSlow ? SlowByte(DpaSpiStatus.Check) : hardware.Transfer([Select(), new(DpaSpiStatus.Check, FastGapUs)]);

    /// <returns>Null when the reads do not agree.</returns>
    public byte? ReadStatus()
    {
        var last = PeekStatus();
        var agreeing = 1;
        for (var reads = 1; reads < MostReads && agreeing < AgreeingReads; reads++)
        {
            var status = PeekStatus();
            agreeing = status == last ? agreeing + 1 : 1;
            last = status;
        }

        return agreeing == AgreeingReads ? last : null;
    }

    /// <returns>What the transceiver clocked out meanwhile.</returns>
    public byte[] Exchange(byte[] packet)
    {
        var received = new byte[packet.Length];
        for (var at = 0; at < packet.Length; at++)
        {
            received[at] = isSlow ? SlowByte(packet[at]) : hardware.Transfer(FastSteps(packet, at));
        }

        _owesGap = true;
        return received;
    }

    private SpiTransfer[] FastSteps(byte[] packet, int at)
    {
        var isLast = at == packet.Length - 1;
        var step = new SpiTransfer(packet[at], isLast ? FastReleaseUs : FastGapUs, KeepsSelect: !isLast);
        return at == 0 ? [Select(), step] : [step];
    }

    /// <summary>A packet ends without the gap between two bytes, so the next select makes up for it.</summary>
    private SpiTransfer Select()
    {
        var delayUs = _owesGap ? FastGapUs : SelectUs;
        _owesGap = false;
        return new(null, delayUs);
    }

    private byte SlowByte(byte sent)
    {
        var received = hardware.Transfer([new(null, SelectUs), new(sent, SelectUs)]);
        clock.Pause(SlowGapUs / 1000.0);
        return received;
    }
}
