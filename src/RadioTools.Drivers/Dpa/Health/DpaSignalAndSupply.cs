namespace RadioTools.Dpa;

/// <summary>Reads the signal and supply of nodes where FRC is quicker, and keeps what is beyond doubt.</summary>
/// <param name="isTooLow">Whether a value falls short of the limit in force.</param>
internal sealed class DpaSignalAndSupply(DpaPlanner planner, Func<Gauge, bool> isTooLow)
{
    /// <summary>The guide names no limit, so this one is our own.</summary>
    private const double LeastDbm = -90;

    /// <summary>The vendor's example calls a supply low below 0x26 (2.934 V). Sound modules give 0x27.</summary>
    public const double LeastVolts = 2.93;

    private const int TypeOffset = 5;

    private const string SignalRemedy =
        "Move the node or its antenna, or add a node between it and the mesh; then run Invoke-DpaDiscovery.";

    private const string SupplyRemedy = "Replace the battery, or check the power supply.";

    private static readonly DpaWork BothValues = new DpaWork(DpaTrip.OsRead).Plus(2 * DpaPoll.ReadPasses);

    public static Gauge? Signal(double? dbm) => dbm is null ? null : new(dbm.Value, "dBm", LeastDbm, SignalRemedy);

    public static Gauge? Supply(double? volts) =>
        volts is null ? null : new(volts.Value, "V", LeastVolts, SupplyRemedy);

    /// <returns>A node that is left out has to be asked by unicast, as has any with a missing handler.</returns>
    public Dictionary<int, (Gauge Signal, Gauge Supply)> Read(IEnumerable<int> nodes)
    {
        var planned = planner.Begin(nodes, BothValues.Plus(1, bits: 2));
        var byFrc = WithKnownScale(new DpaHandlerCheck(planner).Sound(planned, BothValues));
        var signals = Read(DpaQuestion.Rssi, byFrc, raw => Signal(DpaUnits.Rssi(raw)));
        var supplies = Read(DpaQuestion.SupplyVoltage, [.. signals.Keys], raw => Supply(DpaUnits.Volts(raw)));
        return supplies.ToDictionary(pair => pair.Key, pair => (signals[pair.Key], pair.Value));
    }

    /// <summary>A network on IQRF OS 3 may hold TR-5x modules, whose supply byte has another scale.</summary>
    private List<int> WithKnownScale(List<int> nodes)
    {
        if (nodes.Count == 0 || DpaFeature.FullNodeTables.IsIn(planner.Client.Version(planner.Job)))
        {
            return nodes;
        }

        var own = planner.Client.ReadOs(planner.Job, DpaAddress.Coordinator);
        var question = DpaQuestion.OfOsRead(TypeOffset) with { IsNeverZero = true, IsLikelyUniform = true };
        var types = own.IsSeries5 ? [] : new DpaPoll(planner).Read(question, nodes);
        return [.. types.Keys.Where(node => types[node] == own.Data[TypeOffset])];
    }

    private Dictionary<int, Gauge> Read(DpaQuestion question, List<int> nodes, Func<int, Gauge?> decode)
    {
        var gauges = new Dictionary<int, Gauge>();
        foreach (var pair in new DpaPoll(planner).ReadLive(question, nodes))
        {
            if (
                decode((int)pair.Value.Settled!.Value) is not { } gauge
                || decode((int)pair.Value.Lowest) is not { } low
            )
            {
                continue;
            }

            // Leave a node to unicast if it is below the default limit, or if its readings straddle the user's.
            if (gauge.Value >= gauge.DefaultLimit && isTooLow(gauge) == isTooLow(low))
            {
                gauges[pair.Key] = gauge;
            }
        }

        return gauges;
    }
}
