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

    public List<RadioSettingChange> Changes { get; } = [];

    public RadioException? Error { get; set; }

    /// <summary>The run stopped before this device's turn, or could not be sure of it.</summary>
    public bool IsSkipped { get; set; }

    /// <summary>A later row gives its device another value, so the run does not end with this row's.</summary>
    public bool IsOverruled { get; set; }

    /// <summary>A later row that asks for the same move of the same device, and makes it for both.</summary>
    public DeviceTask? MovesWith { get; set; }

    /// <summary>A change that waits until all devices of the network can make it together.</summary>
    public RadioSettingChange? Move { get; set; }

    /// <summary>
    /// It does not answer, and the journal shows that an earlier run may have left it on another channel.
    /// </summary>
    public bool IsAway { get; set; }

    /// <summary>Its keys wait until the other rows are bonded, whose devices still have the factory's.</summary>
    public bool HoldsKeysBack { get; set; }

    /// <summary>The run restarted it, and heard it again.</summary>
    public bool HasRestarted { get; set; }

    public bool NeedsRestart => Changes.Exists(change => change.RestartRequired);

    /// <summary>The one place that derives a device's verdict from what happened to it.</summary>
    public string Status
    {
        get
        {
            if (Error is not null || Changes.Exists(change => change.Status == Statuses.Failed))
            {
                return Statuses.Failed;
            }

            if (IsSkipped)
            {
                return Statuses.Skipped;
            }

            if (Changes.Exists(change => change.Status == Statuses.WouldChange))
            {
                return Statuses.WouldChange;
            }

            if (Changes.Exists(change => change.NeedsWriting && !change.MayBeRepeat))
            {
                return Statuses.Changed;
            }

            if (IsOverruled)
            {
                return Statuses.Skipped;
            }

            var isInDoubt = Changes.Exists(change => change.IsTakenFromJournal || change.MayBeRepeat);
            return isInDoubt ? Statuses.Unverified : Statuses.Unchanged;
        }
    }

    /// <summary>What is planned and not yet verified, but for the move.</summary>
    public IEnumerable<RadioSettingChange> Unwritten =>
        Changes.Where(change => change.Status == Statuses.Failed && change != Move);

    /// <summary>Words to follow a setting's name in a message.</summary>
    public string OfNode => Node is null && Addressee is null ? "" : $" of {this}";

    public override string ToString() => Addressee?.Address ?? $"node {Node}";

    /// <summary>Gives up the move, and whatever else is still unwritten.</summary>
    public void SkipTheRest()
    {
        Changes.RemoveAll(change => change == Move || change.Status == Statuses.Failed);
        Move = null;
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
}
