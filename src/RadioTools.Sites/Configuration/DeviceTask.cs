namespace RadioTools;

/// <summary>One device, what it should have, and what became of it.</summary>
internal sealed class DeviceTask(string name, int? node, DesiredState wanted)
{
    public string Name => name;

    /// <summary>Null also for a device with a code that is yet to be given an address.</summary>
    public int? Node { get; set; } = node;

    public Addressee? Addressee { get; init; }

    /// <summary>Bonds the device if it is not bonded yet.</summary>
    public JoinCode? Code { get; } = wanted.Code;

    public PortFacts? Facts { get; set; }

    /// <summary>The radio on the cable, and not one behind it.</summary>
    public bool IsLocal => Node is null or 0 && Addressee is null && Code is null;

    public bool IsNode => Node > 0;

    /// <summary>Equal for the rows of a port that may be about one device.</summary>
    public object Place =>
        Addressee?.Address ?? (Node is null && Code is not null ? Code.Identity : (object)(Node ?? 0));

    public DesiredState Wanted { get; set; } = wanted.WithoutCode();

    /// <summary>What the radio must be; once it has been asked, what it is.</summary>
    public string? Identity
    {
        get => field ?? Addressee?.Address ?? Code?.Identity;
        set;
    }

    /// <summary>The identity of the radio on the cable, where a journal needs it.</summary>
    public string? Network { get; set; }

    /// <summary>In a rollback, the settings that are back already. They only owe a restart, and are not written.</summary>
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
    public string OfNode => Node is null && Addressee is null ? "" : $" of {this}";

    public override string ToString() => Addressee?.Address ?? $"node {Node}";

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
