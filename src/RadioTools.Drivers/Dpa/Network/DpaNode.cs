namespace RadioTools.Dpa;

/// <summary>A bonded node. What the coordinator's tables or an interview did not give is null.</summary>
public sealed class DpaNode : RadioResult, INumbered
{
    internal DpaNode(int node, IRadioPort port) => (Node, Port) = (node, port);

    public int Node { get; }

    public bool IsDiscovered { get; internal set; }

    public string? ModuleId { get; internal set; }

    /// <summary>The virtual routing number.</summary>
    public int? Vrn { get; internal set; }

    /// <summary>0 for the coordinator's direct neighbours.</summary>
    public int? Zone { get; internal set; }

    public int? Parent { get; internal set; }

    /// <summary>Null when the node was not asked.</summary>
    public bool? Responded { get; internal set; }

    public string? Model { get; internal set; }

    public string? OsVersion { get; internal set; }

    public string? DpaVersion { get; internal set; }

    public int? Hwpid { get; internal set; }

    public int? Rssi { get; internal set; }

    public double? SupplyVoltage { get; internal set; }

    /// <summary>SupplyVoltage, as the table heads it.</summary>
    public double? Volts => SupplyVoltage;

    /// <summary>Rssi, under the name that link tests and health checks use for every family.</summary>
    public int? Signal => Rssi;

    /// <summary>The build of the product's handler.</summary>
    public int? HwpidVersion { get; internal set; }

    public override string ToString() => Values.Format(Node);

    int INumbered.Number => Node;
}

/// <summary>The outcome of a discovery.</summary>
public sealed class DpaDiscoveryResult : RadioResult
{
    internal DpaDiscoveryResult(List<int> bonded, ValueCollection<int> discovered)
    {
        BondedCount = bonded.Count;
        Nodes = discovered;
        Undiscovered = bonded.Except(discovered).ToValues();
    }

    public int BondedCount { get; }

    public int DiscoveredCount => Nodes.Count;

    public ValueCollection<int> Nodes { get; }

    public ValueCollection<int> Undiscovered { get; }
}
