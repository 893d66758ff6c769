namespace RadioTools;

/// <summary>Reads, writes and verifies the settings of a port's devices, and keeps the journal in step.</summary>
/// <param name="addressee">The one device that this serves, in place of the local radio and its nodes.</param>
internal sealed class DeviceSettings(RadioPort port, Journal? journal, DeviceRef? addressee = null)
{
    private readonly Dictionary<DeviceTask, DeviceSettings> _addressed = [];
    private readonly DeviceGate _productGate = new(port);
    private Dictionary<int, NodeReading> _ahead = [];

    public RadioPort Port => port;

    public Journal? Journal => journal;

    public SettingStore Store { get; } =
        addressee?.Address is { } address
            ? port.Family.Addressed().StoreOf(port.Client, address, addressee.Via)
            : port.Client.Settings;

    /// <summary>A device with an address has a store of its own, which remembers what it has read.</summary>
    public DeviceSettings For(DeviceTask task) =>
        task.Device.Address is null ? this : _addressed.GetOrAdd(task, () => new(port, journal, task.Device));

    /// <summary>Keeps readings that were made together. Each serves its node's next identity check and read.</summary>
    public void Hold(Dictionary<int, NodeReading> readings) => _ahead = readings;

    public Arguments Read(Job job, int? node, IReadOnlyList<SettingDefinition> settings)
    {
        Configurator.CheckNode(port.Family, node);
        if (Ahead(node) is not { } reading)
        {
            return Store.Read(job, node, settings);
        }

        _ahead.Remove(node!.Value);
        return reading.Values;
    }

    /// <summary>Null when the device does not answer.</summary>
    public object? TryRead(Job job, int? node, SettingDefinition setting) =>
        Job.OrDefault(() => Read(job, node, [setting])[setting.Name]);

    /// <summary>
    /// Asks who the device is, where a row or the journal needs that, and refuses another than the expected one.
    /// </summary>
    public void Identify(Job job, DeviceTask task)
    {
        if (addressee is null && (task.Identity is not null || journal is not null))
        {
            Accept(task, Ahead(task.Node)?.Identity ?? port.Client.ReadIdentity(job, task.Node));
        }

        _productGate.CheckProduct(job, task.Device, IdentityProof.Answered);
    }

    public void Accept(DeviceTask task, string? identity)
    {
        OpenGate().Compare(task.Device, identity);
        task.Identity = identity;
    }

    public DeviceGate OpenGate() =>
        new(port)
        {
            WriteRemedy =
                journal?.IsUndoing == true
                    ? "Connect that one and roll back again; the journal keeps its old values."
                    : "Check which radio is on this port.",
        };

    /// <summary>Settings that can cut a link go last, each on its own.</summary>
    public void Write(Job job, DeviceTask task, IEnumerable<RadioSettingChange> changes)
    {
        foreach (var group in changes.GroupBy(change => change.Wanted.Setting.LinkOrder).OrderBy(group => group.Key))
        {
            journal?.Intend(port, group.Select(change => (task, change)));
            WriteIntended(job, task, [.. group]);
        }
    }

    public void Verify(Job job, DeviceTask task, IReadOnlyList<RadioSettingChange> written)
    {
        var actual = Read(job, task.Node, [.. written.Select(change => change.Wanted.Setting)]);
        foreach (var change in written)
        {
            var isKnown = actual.TryGetValue(change.Name, out var value);
            if (!isKnown || Store.Holds(change.Wanted, value))
            {
                Written(task, change, isReadBack: isKnown);
            }
        }

        if (written.FirstOrDefault(change => change.State == ChangeState.Pending) is { } wrong)
        {
            throw NotKept(task, wrong.Wanted, actual[wrong.Name]);
        }
    }

    public void Written(DeviceTask task, RadioSettingChange change, bool isReadBack)
    {
        change.Enter(isReadBack ? ChangeState.Changed : ChangeState.Unverified);
        change.RestartRequired = Store.NeedsRestart(task.Node, change.Wanted);
        journal?.Written(port, task, change);
        NoteIfInForce(task, change);
    }

    /// <summary>The journal takes an undone setting to owe a restart, until it is told otherwise here.</summary>
    public void NoteIfInForce(DeviceTask task, RadioSettingChange change)
    {
        if (journal is { IsUndoing: true } && change is { Wanted.Setting.MayNeedRestart: true, RestartRequired: false })
        {
            journal.Restarted(port, task, change);
        }
    }

    /// <summary>The device was restarted and has answered since, so what it had stored is in force.</summary>
    public void Restarted(DeviceTask task)
    {
        task.HasRestarted = true;
        if (task.Identity is not null)
        {
            SeenRestarts.Note(port, task.Identity);
        }

        foreach (var change in task.Changes.Where(change => change.RestartRequired))
        {
            change.RestartRequired = false;
            journal?.Restarted(port, task, change);
        }
    }

    public RadioException NotKept(DeviceTask task, SettingValue written, object? actual)
    {
        var cause =
            $"{written.Setting.Name}{task.OfNode} reads back {Values.Format(actual)} after {Values.Format(written.Value)} was written.";
        return port.Link.Error(RadioErrorId.VerifyFailed, $"{cause} Check that the radio supports that value.");
    }

    public RadioException Lacks(int? node, SettingDefinition setting)
    {
        var radio = addressee?.Address ?? (node is null ? "The radio" : $"The radio of node {node}");
        var message = setting.IsReadable
            ? $"{radio} has no setting {setting.Name} in its model or firmware, "
                + "or this kind of port cannot follow it. Leave it out."
            : $"{setting.Name} can be written, but not read.";
        return port.Link.Error(RadioErrorId.Unsupported, message);
    }

    /// <summary>Writes and verifies changes whose old values the journal already has.</summary>
    public void WriteIntended(Job job, DeviceTask task, List<RadioSettingChange> group)
    {
        try
        {
            Store.Write(job, task.Node, group.ConvertAll(change => change.Wanted));
        }
        catch (RadioException error)
            when (error.IsDeviceFailure && group.TrueForAll(change => change.OldValue is not null))
        {
            // Reading back shows what took effect; where only the answer was lost, that is everything.
            var readBack = Job.DeviceFailureOf(() => Verify(job, task, group));
            if (readBack is null)
            {
                return;
            }

            if (!error.WasInterrupted || readBack.ErrorId != RadioErrorId.VerifyFailed)
            {
                throw;
            }

            // The device shows that an outage took the request itself, so this is no repeat.
            group = group.FindAll(change => change.State == ChangeState.Pending);
            Store.Write(job, task.Node, group.ConvertAll(change => change.Wanted));
        }

        if (job.SkipsVerify)
        {
            group.ForEach(change => Written(task, change, isReadBack: false));
            return;
        }

        Verify(job, task, group);
    }

    private NodeReading? Ahead(int? node) => _ahead.TryGetValue(node ?? 0, out var reading) ? reading : null;
}
