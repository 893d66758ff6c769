namespace RadioTools;

/// <summary>What a result shows of whether its device was heard.</summary>
[Flags]
internal enum Contact
{
    NotAsked = 0,
    Answered = 1,
    Silent = 2,

    /// <summary>It answered some requests and not others.</summary>
    Partly = Answered | Silent,
}

/// <summary>
/// What one result, error or manifest row says about one device. <see cref="FactReader"/> fills the constructor's
/// parameters from the result's properties of the same names.
/// </summary>
internal abstract record Fact
{
    public DeviceRef Device { get; set; } = null!;

    /// <summary>The computer that it came from through remoting, since every site has a COM3.</summary>
    public string Site { get; set; } = "";

    /// <summary>Null for a result that gives none. Such facts count in the order of the input.</summary>
    public DateTime? Time { get; set; }

    /// <summary>How far this computer's clock has been set since the result was taken. Zero for a copy.</summary>
    public TimeSpan ClockStep { get; set; }

    /// <summary>Orders facts, also across a step of the clock or the end of summer time.</summary>
    public long? Order => Time?.ToUniversalTime().Ticks + ClockStep.Ticks;

    /// <summary>All facts about the same device. Known once the report has its whole input.</summary>
    public DeviceHistory History { get; set; } = null!;

    /// <summary>Most results exist only because their device answered.</summary>
    public virtual Contact Contact => Contact.Answered;

    /// <summary>Of a device's facts on one topic, only the newest decides. One with no topic always counts.</summary>
    public virtual object? Topic => null;

    /// <summary>What is wrong, or was left unchecked. Empty when all is in order.</summary>
    public virtual IEnumerable<Finding> Findings => [];

    public virtual ReportCell[] Cells => [];

    public ReportRow ToRow() => new(History, Cells, [.. Findings]);

    /// <summary>A message that stands beside its device need not spell out the port again.</summary>
    public string WithoutPort(string message)
    {
        var shortened = Device.Port is { Length: > 0 } ? message.Replace($"{Device.Port}: ", "") : message;
        return Device.Port is { Length: > ReportPort.LongestLabel }
            ? shortened.Replace(Device.Port, "the port")
            : shortened;
    }

    protected static Contact ContactOf(bool? responded) =>
        responded switch
        {
            true => Contact.Answered,
            false => Contact.Silent,
            null => Contact.NotAsked,
        };

    /// <summary>Only a timeout shows silence. A refusal may have come from the local radio.</summary>
    protected static Contact ContactOf(string errorId) =>
        errorId == nameof(RadioErrorId.Timeout) ? Contact.Silent : Contact.NotAsked;
}
