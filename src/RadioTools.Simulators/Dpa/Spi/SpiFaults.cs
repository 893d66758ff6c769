namespace RadioTools.Simulators;

/// <summary>What goes wrong on a simulated SPI bus. The same seed gives the same faults.</summary>
internal sealed class SpiFaults
{
    private readonly Random _random;
    private double _badWrites;
    private double _badReads;
    private double _misreads;
    private double _busy;

    public SpiFaults(SimulatorOptions options)
    {
        _random = new Random(options.Number("seed", 0, int.MaxValue) ?? 1);
        var controls = new Controls();
        AddTo(controls);
        foreach (var control in controls)
        {
            if (options.Word(control.Key) is { } value)
            {
                control.Value(value);
            }
        }
    }

    /// <summary>A status that the transceiver is stuck in.</summary>
    public byte? Status { get; private set; }

    public void AddTo(Controls controls)
    {
        controls["BadCrcm"] = value => _badWrites = Values.ToShare(value, "BadCrcm");
        controls["BadCrcs"] = value => _badReads = Values.ToShare(value, "BadCrcs");
        controls["Misread"] = value => _misreads = Values.ToShare(value, "Misread");
        controls["Busy"] = value => _busy = Values.ToShare(value, "Busy");
        controls["SpiStatus"] = value =>
            Status = value is null ? null : (byte)Values.ToInteger(value, "SpiStatus", 0, byte.MaxValue);
    }

    /// <returns>The place of the byte that reaches the transceiver damaged, in a packet of this size.</returns>
    public int? PlaceToDevice(int size) => Happens(_badWrites) ? _random.Next(size) : null;

    public int? PlaceToHost(int size) => Happens(_badReads) ? _random.Next(size) : null;

    public byte AsRead(byte status) => Happens(_misreads) ? Damaged(status) : status;

    public bool GetsBusy() => Happens(_busy);

    /// <summary>One wrong bit, which is what turns a verdict into its opposite.</summary>
    public byte Damaged(byte value) => (byte)(value ^ (1 << _random.Next(8)));

    private bool Happens(double share) => share > 0 && _random.NextDouble() < share;
}
