namespace RadioTools.Cmdlets;

/// <summary>A radio that is to be tested, and the record that its checks go to.</summary>
/// <param name="Limits">What the user asked of this radio, as the suites read it.</param>
/// <param name="Device">What the gate checks. Null for a unit on a bench, which is known already.</param>
internal sealed record Candidate(PortSettings Settings, DeviceTask Task, Hashtable Limits, DeviceRef? Device = null)
{
    private readonly HashSet<string> _checkedByFrc = [];

    /// <summary>The port that was given. Null for a manifest's row.</summary>
    public RadioPort? Port { get; init; }

    public AcceptanceRecord Record { get; init; } =
        new(Task.Name, Settings.Name, Task.Node) { Protocol = Settings.Protocol, Device = Device ?? DeviceRef.Local };

    /// <summary>False once the suite has found a sensor board.</summary>
    public bool HasRadio { get; set; } = true;

    /// <summary>Hands the suite what an FRC has shown, so that these checks do not ask the node again.</summary>
    public void Share(string name, object value, params string[] checks)
    {
        Limits[name] = value;
        _checkedByFrc.UnionWith(checks);
    }

    /// <summary>Null but for a node, since no other radio can be asked in two ways.</summary>
    public AskMethod? MethodOf(string check) =>
        Task.IsNode ? (_checkedByFrc.Contains(check) ? AskMethod.Frc : AskMethod.Unicast) : null;

    /// <summary>The $Radio of a suite.</summary>
    /// <param name="neighbours">All that the run tests on this port.</param>
    public Hashtable ToSuiteData(RadioPort port, Lazy<Configurator> configurator, IEnumerable<Candidate> neighbours) =>
        new(Limits, StringComparer.OrdinalIgnoreCase)
        {
            ["Port"] = port,
            ["Node"] = Task.Node,
            ["Address"] = Task.Device.Address,
            ["Via"] = Task.Device.Route?.ToArray(),
            ["Identity"] = Task.Identity,
            ["HasNodeOnCable"] = (Func<bool>)(() => port.Client.Cable.HasNode),
            ["TestedNodes"] = neighbours.Select(other => other.Task.Node),
            ["CheckProfile"] =
                Task.Wanted.Values.Count == 0 ? null : (Func<Hashtable>)(() => CheckProfile(configurator)),
        };

    /// <summary>The $Radio of a suite, for a radio whose port did not open.</summary>
    public Hashtable ToSuiteData(string whyUnreached) =>
        new(Limits, StringComparer.OrdinalIgnoreCase)
        {
            ["WhyUnreached"] = whyUnreached,
            ["Node"] = Task.Node,
            ["Address"] = Task.Device.Address,
            ["Identity"] = Task.Identity,
            ["CheckProfile"] = Task.Wanted.Values.Count > 0,
        };

    private Hashtable CheckProfile(Lazy<Configurator> configurator)
    {
        var outcome = CheckOutcome.Failed;
        string message;
        try
        {
            if (configurator.Value.NodesReadTogether.Contains(Task.Node ?? 0))
            {
                _checkedByFrc.Add(CheckNames.Profile);
            }

            var found = configurator.Value.Test(Task.Device, Task.Wanted);
            (outcome, message) = Verdict.OfProfile(Task.Wanted, found);
            var measured = Measurement.OfProfile(Task.Wanted, found);
            Record.Measurements.AddRange(measured.Select(one => one with { Method = MethodOf(CheckNames.Profile) }));
        }
        catch (RadioException error)
        {
            message = error.Message;
        }

        return new() { ["Outcome"] = outcome.ToString(), ["Message"] = message };
    }
}
