namespace RadioTools;

/// <summary>One device, what it should have, and what became of it.</summary>
internal sealed class DeviceTask(DeviceRef device, DesiredState wanted)
{
    public DeviceTask(string name, int? node, DesiredState wanted)
        : this(new(node) { Name = name }, wanted) { }

    /// <summary>What its row says of the device, and what the run has learnt since.</summary>
    public DeviceRef Device { get; private set; } =
        device with
        {
            Identity = device.Identity ?? device.Address ?? wanted.Code?.Identity,
            AwaitsAddress = device.AwaitsAddress || (device.Node is null && wanted.Code is not null),
        };

    public string Name => Device.Name ?? "";

    /// <summary>Null also for a device with a code that is yet to be given an address.</summary>
    public int? Node
    {
        get => Device.Node;
        set => Device = Device with { Node = value, AwaitsAddress = false };
    }

    /// <summary>Bonds the device if it is not bonded yet.</summary>
    public JoinCode? Code { get; } = wanted.Code;

    public PortFacts? Facts { get; set; }

    public bool IsLocal => Device.IsLocal;

    public bool IsNode => Device.IsNode;

    public DesiredState Wanted { get; set; } = wanted.WithoutCode();

    /// <summary>What the radio must be; once it has been asked, what it is.</summary>
    public string? Identity
    {
        get => Device.Identity;
        set => Device = Device with { Identity = value };
    }

    /// <summary>The same for the radio on the cable, which a journal needs too.</summary>
    public string? Network
    {
        get => Device.Network;
        set => Device = Device with { Network = value };
    }

    /// <inheritdoc cref="DeviceRef.SameDeviceAs"/>
    public string? SameDeviceAs
    {
        get => Device.SameDeviceAs;
        set => Device = Device with { SameDeviceAs = value };
    }

    /// <summary>In a rollback, the settings that are back already and only owe a restart.</summary>
    public IReadOnlyList<string> AlreadyUndone { get; init; } = [];

    public Stage Stage { get; private set; }

    public List<RadioSettingChange> Changes { get; } = [];

    public RadioException? Error { get; set; }

    /// <summary>The run stopped before this device's turn, or could not be sure of it.</summary>
    public bool IsSkipped { get; set; }

    /// <summary>It has neither failed nor been skipped.</summary>
    public bool IsActive => Error is null && !IsSkipped;

    /// <summary>A later row gives its device another value, so the run does not end with this row's.</summary>
    public bool IsOverruled { get; set; }

    /// <summary>A later row that asks for the same move of the same device, and makes it for both.</summary>
    public DeviceTask? MovesWith { get; set; }

    /// <summary>The change of channel, which waits until all devices of the network can make it together.</summary>
    public RadioSettingChange? Move { get; set; }

    /// <summary>It is silent, and the journal shows that an earlier run may have left it on another channel.</summary>
    public bool IsOffChannel { get; set; }

    /// <summary>The run restarted it, and heard it again.</summary>
    public bool HasRestarted { get; set; }

    public bool NeedsRestart => Changes.Exists(change => change.RestartRequired);

    /// <summary>The one place that derives a device's verdict from what happened to it.</summary>
    public string Status =>
        this switch
        {
            _ when Error is not null || Has(ChangeState.Failed) => Statuses.Failed,
            _ when IsSkipped || Has(ChangeState.Skipped) => Statuses.Skipped,
            _ when Has(ChangeState.WouldChange) => Statuses.WouldChange,
            _ when Changes.Exists(change => change.NeedsWriting && !change.MayBeRepeat) => Statuses.Changed,
            _ when IsOverruled => Statuses.Skipped,
            _ when Has(ChangeState.Unverified) || Has(ChangeState.WrittenEarlier) => Statuses.Unverified,
            _ => Statuses.Unchanged,
        };

    /// <summary>The local radio's keys, where the manifest has nodes to bond first.</summary>
    public List<RadioSettingChange> HeldKeys =>
        IsLocal && Facts?.CodeRows.Count > 0 ? Changes.FindAll(change => change.Wanted.Setting.IsSecret) : [];

    /// <summary>The pending changes, but for the move and the held keys, which have stages of their own.</summary>
    public IEnumerable<RadioSettingChange> Unwritten => Pending.Where(change => change != Move).Except(HeldKeys);

    private List<RadioSettingChange> Pending => Changes.FindAll(change => change.State == ChangeState.Pending);

    /// <summary>Words to follow a setting's name in a message.</summary>
    public string OfNode => Device is { Node: null, Address: null } ? "" : $" of {this}";

    public override string ToString() => Device.ToString();

    /// <summary>A change that is still pending when its task is done has failed.</summary>
    public void Enter(Stage next)
    {
        Stage = Stages.Step(Stage, next, Stages.After(Stage));
        if (next == Stage.Done)
        {
            Pending.ForEach(change => change.Enter(ChangeState.Failed));
        }
    }

    /// <summary>Gives up the move, and whatever else is still pending.</summary>
    public void SkipTheRest()
    {
        Move?.Enter(ChangeState.Skipped);
        Pending.ForEach(change => change.Enter(ChangeState.Skipped));
        IsSkipped = true;
    }

    /// <summary>Keeps a failure as this device's error, so that the others can go on.</summary>
    public void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (RadioException error)
        {
            Error = error;
        }
    }

    private bool Has(ChangeState state) => Changes.Exists(change => change.State == state);
}
