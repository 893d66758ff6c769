using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>The board under a simulated transceiver, in place of the kernel's SPI and GPIO devices.</summary>
internal sealed class SpiCarrier(SimulatedDevice device, Transceiver transceiver, SimulatorOptions options)
    : ISpiHardware
{
    private const int SelectUs = 5;

    private readonly Dictionary<GpioLine, bool> _levels = [];
    private int _quietUs = int.MaxValue;
    private double _lastByteAt = double.NegativeInfinity;

    public DpaSpiWiring Wiring { get; } = new(options.Word);

    public SpiFaults Faults { get; } = new(options);

    public SpiSlave Slave => field ??= new(device, transceiver, Faults);

    /// <summary>The bus reaches the transceiver only while the board's switches give it to SPI.</summary>
    private bool IsConnected =>
        IsAt(DpaSpiRole.BusEnable, true)
        && IsAt(DpaSpiRole.SpiEnable, true)
        && IsAt(DpaSpiRole.UartEnable, false)
        && IsAt(DpaSpiRole.I2cEnable, false)
        && IsAt(DpaSpiRole.Pgm, false);

    public void Open(int speedHz, IReadOnlyList<GpioLine> lines) => _levels.Clear();

    public byte Transfer(SpiTransfer[] steps)
    {
        var leadUs = steps.TakeWhile(step => step.Sent is null).Sum(step => step.DelayUs);
        var step = steps[^1];
        var isInTime = Wiring.IsSlow ? IsInSlowTime(step, leadUs) : (long)_quietUs + leadUs >= DpaSpiBus.FastGapUs;
        _quietUs = step.DelayUs;
        _lastByteAt = device.Clock.Now;
        if (!IsConnected || !isInTime)
        {
            Slave.Abandon();
            return DpaSpiStatus.Fault;
        }

        var received = Slave.Shift(step.Sent!.Value);
        if (!Wiring.IsSlow && !step.KeepsSelect)
        {
            Slave.Abandon();
        }

        return received;
    }

    public void Drive(GpioLine line, bool isHigh)
    {
        lock (device.Clock.Sync)
        {
            _levels[line] = isHigh;
            if (!Wiring.Lines.TryGetValue(DpaSpiRole.Power, out var power) || line != power)
            {
                return;
            }

            if (!isHigh)
            {
                Slave.LosePower();
            }

            transceiver.SetPower(isHigh);
        }
    }

    public void Close() { }

    /// <summary>A TR-5x needs select released after every byte, and a long gap.</summary>
    private bool IsInSlowTime(SpiTransfer step, int leadUs)
    {
        var gapUs = Math.Round((device.Clock.Now - _lastByteAt) * 1000);
        return !step.KeepsSelect && leadUs >= SelectUs && gapUs >= DpaSpiBus.SlowGapUs;
    }

    private bool IsAt(DpaSpiRole role, bool isHigh) =>
        !Wiring.Lines.TryGetValue(role, out var line) || (_levels.TryGetValue(line, out var level) && level == isHigh);
}
