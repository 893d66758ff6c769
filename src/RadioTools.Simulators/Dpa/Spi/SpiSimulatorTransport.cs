using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>
/// The transport of a real spi:// port, on a simulated board. The simulator's cable ends in the transceiver's SPI
/// buffer, so that every byte to and from the port is clocked over the bus.
/// </summary>
internal sealed class SpiSimulatorTransport : SimulatorTransport
{
    private readonly SpiCarrier _carrier;
    private readonly DpaSpiTransport _master;

    public SpiSimulatorTransport(
        PortSettings settings,
        RadioSimulator simulator,
        bool ownsSimulator,
        SpiCarrier carrier
    )
        : base(settings, simulator, ownsSimulator)
    {
        _carrier = carrier;
        _master = new(carrier, carrier.Wiring, Clock);
        BaudRate = null;
        simulator.Device.Wire.IsPaced = false;
    }

    public override string Variant => _master.Variant;

    public override bool CanEcho => _master.CanEcho;

    public override string SilenceRemedy => _master.SilenceRemedy;

    public override void Open(ITransportListener listener)
    {
        base.Open(new BufferFiller(_carrier.Slave, listener));
        _master.Opening = Opening;
        _master.Open(listener);
        OldBytesUntil ??= _master.OldBytesUntil;
    }

    public override void Write(byte[] bytes) => _master.Write(bytes);

    public override void Close()
    {
        _master.Close();
        base.Close();
    }

    /// <summary>Puts DPA's messages into the SPI buffer. What the cable's faults have broken is lost.</summary>
    private sealed class BufferFiller : ITransportListener
    {
        private readonly DpaSpiFraming _framing = new();
        private readonly FrameDecoder _decoder;
        private readonly ITransportListener _port;

        public BufferFiller(SpiSlave slave, ITransportListener port)
        {
            _port = port;
            _decoder = _framing.CreateDecoder();
            _decoder.FrameFound = frame =>
            {
                if (_framing.WayOf(frame) == Way.Received && _framing.Unwrap(frame) is { } message)
                {
                    slave.Offer(message);
                }
            };
        }

        public void Received(byte[] buffer, int count) => _decoder.Feed(buffer, 0, count);

        public void Lost(string cause) => _port.Lost(cause);
    }
}
