namespace RadioTools.Simulators;

/// <summary>The values that a script can set on a simulated device, by name.</summary>
internal sealed class Controls : Dictionary<string, Action<object?>>;

/// <summary>The device's end of the cable. All its work runs under the clock's lock.</summary>
internal abstract class SimulatedDevice : IDisposable
{
    private const int FrameLimitMs = 100;

    private readonly FrameDecoder _decoder;
    private readonly Timers _frameLimit;

    protected SimulatedDevice(
        RadioFamily family,
        string variant,
        RadioClock clock,
        SimulatorOptions options,
        params string[] defects
    )
    {
        Family = family;
        Variant = variant;
        Clock = clock;
        _frameLimit = new(clock);
        var given = options.Word("baud") is { } rate ? Values.ToInteger(rate, "baud", 50, 4_000_000) : (int?)null;
        if (given is not null && !family.BaudRates.Contains(given.Value))
        {
            throw Values.Refuse(given, "baud", $"one of {Values.Format(family.BaudRates)}");
        }

        var portRate = options.Port?.BaudRate ?? 0;
        BaudRate = given ?? (family.BaudRates.Contains(portRate) ? portRate : family.BaudRates[0]);
        Wire = new Wire(this, clock, new LinkFaults(options)) { IsPaced = given is not null };
        Defect = options.Choice("defect", defects);
        Codec = family.CreateCodec(variant);
        _decoder = Codec.CreateDecoder(Way.Sent)!;
        _decoder.FrameFound = frame =>
        {
            Requests++;
            Handle(Codec.Read(frame, Way.Sent));
        };
    }

    public RadioFamily Family { get; }

    public string Variant { get; }

    public RadioClock Clock { get; }

    public Wire Wire { get; }

    public int BaudRate { get; set; }

    public long Requests { get; protected set; }

    /// <summary>How many requests changed a setting or a memory.</summary>
    public long Writes { get; set; }

    /// <summary>A deliberate breach of the protocol, for trying out acceptance tests.</summary>
    public string? Defect { get; }

    /// <summary>False while the device sleeps, so that bytes written now are lost.</summary>
    public virtual bool IsAwake => true;

    /// <summary>False for a device on a bus, which only a port in this process can reach.</summary>
    public virtual bool CanBeServed => true;

    /// <summary>What a script has given the device, and must end with it.</summary>
    public List<IDisposable> Attachments { get; } = [];

    protected Codec Codec { get; }

    /// <summary>The port's end of the cable, for a port in this process.</summary>
    public virtual SimulatorTransport Plug(PortSettings settings, RadioSimulator simulator, bool ownsSimulator) =>
        new(settings, simulator, ownsSimulator);

    public virtual void Receive(byte[] bytes)
    {
        var damaged = _decoder.DamagedFrames;
        _frameLimit.Cancel();
        _decoder.Feed(bytes);
        if (_decoder.DamagedFrames > damaged)
        {
            HandleDamage();
        }

        if (_decoder.IsMidFrame)
        {
            // A device gives up on a frame whose rest does not come.
            _frameLimit.Schedule(FrameLimitMs, _decoder.Finish);
        }
    }

    /// <param name="target">Null is the device on the cable.</param>
    public abstract Controls ControlsOf(string? target);

    public abstract IEnumerable<RadioSimulatedDevice> Describe();

    /// <summary>A power cycle.</summary>
    public abstract void Restart();

    /// <summary>A host has been plugged in.</summary>
    public virtual void Connected() { }

    /// <summary>May be called on any thread.</summary>
    public virtual void SetLine(SerialLine line, bool isAsserted) { }

    public virtual bool GetLine(SerialLine line) => false;

    public virtual void Dispose() => Attachments.ForEach(attachment => attachment.Dispose());

    protected abstract void Handle(RadioMessage message);

    protected virtual void HandleDamage() { }

    protected static void RefuseTarget(string? target)
    {
        if (target is not null)
        {
            throw RadioException.Argument("This simulator is a single device. Leave -Target out.");
        }
    }
}
