namespace RadioTools.Simulators;

/// <summary>What the cable does to frames. The same seed gives the same faults.</summary>
internal sealed class LinkFaults
{
    private readonly object _gate = new();
    private Random _random = new(1);
    private double _drop;
    private double _corrupt;
    private double _duplicate;
    private double _delayRate = 1;
    private int _delayMs;
    private int _split;
    private int _dropNext;
    private bool _isSilent;

    public LinkFaults(SimulatorOptions options)
    {
        foreach (var name in Setters("").Keys)
        {
            if (options.Word(name) is { } value)
            {
                Set(name, value);
            }
        }
    }

    /// <summary>The adapter sends back whatever the host writes.</summary>
    public bool Echoes { get; private set; }

    /// <summary>A new connection is handed the last answer of the one before.</summary>
    public bool HoldsOldAnswers { get; private set; }

    public bool IsClean => _drop + _corrupt + _duplicate + _delayMs + _split + _dropNext == 0 && !_isSilent;

    public void Set(string name, object? value)
    {
        var setters = Setters(name);
        lock (_gate)
        {
            setters[Names.Pick(name, "a fault", [.. setters.Keys])](value);
        }
    }

    /// <summary>Only the device's frames are delayed and doubled: a doubled request is a second request.</summary>
    public (List<byte[]> Pieces, int DelayMs) Apply(byte[] frame, bool toHost)
    {
        lock (_gate)
        {
            if (toHost && _dropNext > 0)
            {
                _dropNext--;
                return ([], 0);
            }

            if (_isSilent || Happens(_drop))
            {
                return ([], 0);
            }

            frame = Damaged(frame);
            var pieces = Pieces(frame);
            if (toHost && Happens(_duplicate))
            {
                pieces.AddRange(Pieces(frame));
            }

            var isDelayed = toHost && _delayMs > 0 && Happens(_delayRate);
            return (pieces, isDelayed ? _delayMs : 0);
        }
    }

    /// <summary>An echo is the adapter's doing, so a silent or slow device does not touch it.</summary>
    public List<byte[]> ApplyToEcho(byte[] bytes)
    {
        lock (_gate)
        {
            return Happens(_drop) ? [] : Pieces(Damaged(bytes));
        }
    }

    /// <param name="name">The fault as the user spelt it, for a refusal.</param>
    private Controls Setters(string name) =>
        new()
        {
            ["drop"] = value => _drop = Values.ToShare(value, name),
            ["corrupt"] = value => _corrupt = Values.ToShare(value, name),
            ["duplicate"] = value => _duplicate = Values.ToShare(value, name),
            ["delay"] = value => _delayMs = Values.ToInteger(value, name, 0, 3_600_000),
            ["delayRate"] = value => _delayRate = Values.ToShare(value, name),
            ["split"] = value => _split = value is "true" ? 1 : Values.ToInteger(value, name, 0, 65536),
            ["seed"] = value => _random = new Random(Values.ToInteger(value, name, 0, int.MaxValue)),
            ["silent"] = value => _isSilent = Values.ToBoolean(value, name),
            ["dropNext"] = value => _dropNext = Values.ToInteger(value, name, 0, int.MaxValue),
            ["lineEcho"] = value => Echoes = Values.ToBoolean(value, name),
            ["staleAnswer"] = value => HoldsOldAnswers = Values.ToBoolean(value, name),
        };

    private byte[] Damaged(byte[] frame)
    {
        if (Happens(_corrupt))
        {
            frame = frame.Slice(0);
            frame[_random.Next(frame.Length)] ^= (byte)_random.Next(1, 256);
        }

        return frame;
    }

    private List<byte[]> Pieces(byte[] frame) => _split == 0 ? [frame] : [.. frame.InGroupsOf(_split)];

    private bool Happens(double share) => share > 0 && _random.NextDouble() < share;
}
