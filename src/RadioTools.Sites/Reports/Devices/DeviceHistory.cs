namespace RadioTools;

/// <summary>All that a report holds about one device, and the words that name it there.</summary>
internal sealed class DeviceHistory
{
    /// <summary>The identity of a unit on the bench, which has no port of its own.</summary>
    private readonly string? _unit;

    public DeviceHistory(ReportPort port, List<Fact> facts)
    {
        Port = port;
        Facts = facts;
        facts.ForEach(fact => fact.History = this);
        _unit = facts.OfType<UnitFact>().FirstOrDefault()?.Unit;

        // A row may have been written before its node had an address, so a result knows the place better.
        Device = (facts.Find(fact => fact is not ListedFact) ?? facts[0]).Device with
        {
            Name = facts.FindLast(fact => fact.Device.Name is not null)?.Device.Name,
            Identity = facts.FindLast(fact => fact.Device.Identity is not null)?.Device.Identity,
        };
        foreach (var (name, value) in facts.SelectMany(fact => fact.Device.Notes ?? []))
        {
            if (Values.Format(value) is { Length: > 0 } text)
            {
                Notes[name] = text;
            }
        }
    }

    public DeviceRef Device { get; }

    public ReportPort Port { get; }

    /// <summary>In the order of the input.</summary>
    public List<Fact> Facts { get; }

    /// <summary>The facts that no newer one on the same topic has replaced.</summary>
    public List<Fact> Current =>
        field ??= [
            .. Facts
                .GroupBy(fact => fact.Topic)
                .SelectMany(same => same.Key is null ? same.ToList() : [same.OrderBy(fact => fact.Order).Last()]),
        ];

    public List<Finding> Findings =>
        field ??= [
            .. Current
                .SelectMany(fact => fact.Findings.Select(found => found with { Text = fact.WithoutPort(found.Text) }))
                .Distinct(),
        ];

    public Dictionary<string, string> Notes { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Other names at the same port and address, from which nothing tells this device apart.</summary>
    public List<string> Rivals { get; set; } = [];

    /// <summary>By its row, or by what a repeater has shown.</summary>
    public bool Sleeps =>
        Facts.Exists(fact => fact.Device.Sleeps || fact is HealthFact { Status: HealthVerdict.Asleep });

    /// <summary>A later answer does not hide one that never came. A device that sleeps owes none.</summary>
    public Contact Contact =>
        Facts.Aggregate(Contact.NotAsked, (seen, fact) => seen | fact.Contact)
        & (Sleeps ? Contact.Answered : Contact.Partly);

    public ReportCell ContactCell =>
        ReportCell.State(
            "Contact",
            Contact switch
            {
                _ when Sleeps => "sleeps",
                Contact.Answered => "answered",
                Contact.Silent => "did not answer",
                Contact.Partly => "did not always answer",
                _ => "not asked",
            }
        );

    /// <summary>False while only a manifest or a coordinator's list has spoken of it.</summary>
    public bool HasResults => Facts.Exists(fact => fact is not ListedFact);

    public bool IsLeftOutOnPurpose => Facts.TrueForAll(fact => fact is ListedFact { IsLeftOutOnPurpose: true });

    /// <summary>False for what an error with no port and no device is about.</summary>
    public bool IsReal => Port != ReportPort.None || !Device.IsLocal || Facts.Exists(fact => fact is not ErrorFact);

    public string Title =>
        this switch
        {
            { Device.Name: { } name } => name,
            { Device.IsNode: true } => $"Node {Device.Node}",
            { Address.Length: > 0 } => Address,
            { Facts: [UnitFact, ..] } => "Units with no identity",
            _ => IsReal ? "Local radio" : "This run",
        };

    /// <summary>Where it is, as far as the title does not say so.</summary>
    public string Whereabouts =>
        string.Join(", ", new[] { Device.Name is null ? "" : Address, Port.Label }.Where(part => part.Length > 0));

    /// <summary>Enough to tell it from every other device, for running text.</summary>
    public string Label => Device is { Name: null, Address: null } ? OnPort(Title) : Title;

    private string Address => _unit ?? (Device.IsLocal ? "" : Device.ToString());

    /// <summary>Names, and runs of nodes that have none, such as "Boiler, Nodes 2–30".</summary>
    public static string List(IEnumerable<DeviceHistory> devices)
    {
        var runs = new List<List<DeviceHistory>>();
        foreach (var device in devices)
        {
            if (runs.Count == 0 || !device.Follows(runs[^1][^1]))
            {
                runs.Add([]);
            }

            runs[^1].Add(device);
        }

        return string.Join(", ", runs.Select(Describe));
    }

    private static string Describe(List<DeviceHistory> run) =>
        run is [var only] ? only.Label : run[0].OnPort($"Nodes {run[0].Device.Node}–{run[^1].Device.Node}");

    private string OnPort(string words) => Port.Label.Length == 0 ? words : $"{words} ({Port.Label})";

    private bool Follows(DeviceHistory other) =>
        other.Device is { Name: null, IsNode: true }
        && Device.Name is null
        && Port == other.Port
        && Device.Node == other.Device.Node + 1;
}
