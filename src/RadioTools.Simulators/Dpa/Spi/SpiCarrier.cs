using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>The board under a simulated transceiver, in place of the kernel's SPI and GPIO devices.</summary>
internal sealed class SpiCarrier : ISpiHardware
{
    private const int SelectUs = 5;

    private readonly SimulatedDevice _device;
    private readonly Transceiver _transceiver;
    private readonly Dictionary<GpioLine, bool> _levels = [];
    private int _quietUs = int.MaxValue;
    private double _lastByteAt = double.NegativeInfinity;

    public SpiCarrier(SimulatedDevice device, Transceiver transceiver, SimulatorOptions options)
    {
        _device = device;
        _transceiver = transceiver;
        Wiring = new(options.Word);
        Faults = new(options);
        Slave = new(device, transceiver, Faults);
    }

    public DpaSpiWiring Wiring { get; }

    public SpiFaults Faults { get; }

    public SpiSlave Slave { get; }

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
        _lastByteAt = _device.Clock.Now;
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
        lock (_device.Clock.Sync)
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

            _transceiver.SetPower(isHigh);
        }
    }

    public void Close() { }

    /// <summary>A TR-5x needs select released after every byte, and a long gap.</summary>
    private bool IsInSlowTime(SpiTransfer step, int leadUs)
    {
        var gapUs = Math.Round((_device.Clock.Now - _lastByteAt) * 1000);
        return !step.KeepsSelect && leadUs >= SelectUs && gapUs >= DpaSpiBus.SlowGapUs;
    }

    private bool IsAt(DpaSpiRole role, bool isHigh) =>
        !Wiring.Lines.TryGetValue(role, out var line) || (_levels.TryGetValue(line, out var level) && level == isHigh);
}
