namespace RadioTools;

/// <summary>Decides which facts are about one device.</summary>
internal static class DeviceRoster
{
    /// <returns>By port, with the radio on the cable first.</returns>
    public static List<DeviceHistory> Of(List<Fact> facts, ReportPorts ports)
    {
        var namedResults = facts
            .Where(fact => fact is not ListedFact && fact.Device.Name is not null)
            .ToLookup(fact => fact.Device.Name);

        // A row with no address belongs where a result of its name is: a node that was bonded, or a unit on the bench.
        Fact Locator(Fact fact) =>
            fact is RowFact { Device.IsLocal: true }
                ? namedResults[fact.Device.Name]
                    .FirstOrDefault(result => result is UnitFact || ports.Of(result) == ports.Of(fact)) ?? fact
                : fact;

        var places = facts.GroupBy(fact => PlaceOf(Locator(fact), ports));
        return
        [
            .. places
                .SelectMany(place => DevicesAt(place.Key.Port, [.. place]))
                .OrderBy(device => device.Port.Number)
                .ThenBy(device => device.Device.Node ?? 0)
                .ThenBy(device => device.Device.Address, StringComparer.OrdinalIgnoreCase),
        ];
    }

    private static (ReportPort Port, string Place) PlaceOf(Fact fact, ReportPorts ports) =>
        fact switch
        {
            UnitFact unit => (ReportPort.None, $"unit {unit.Unit}"),

            // A node that is still to be bonded must not pass on its coordinator's answer.
            RowFact { HasCode: true, Device.IsLocal: true } => (ports.Of(fact), $"unbonded {fact.Device.Name}"),
            _ => (ports.Of(fact), fact.Device.Place),
        };

    /// <summary>Each name at a place is a device of its own, so that none passes on another's result.</summary>
    private static List<DeviceHistory> DevicesAt(ReportPort port, List<Fact> facts)
    {
        if (facts.Exists(fact => fact is UnitFact))
        {
            return [new(port, facts)];
        }

        // A result with no name goes with the name that answered there, or else with the first.
        var named = facts.FindAll(fact => fact.Device.Name is not null);
        var owner = (named.Find(fact => fact.Contact == Contact.Answered) ?? named.FirstOrDefault())?.Device.Name;
        var devices = facts
            .GroupBy(fact => fact.Device.Name ?? owner)
            .Select(own => new DeviceHistory(port, [.. own]))
            .ToList();
        foreach (var device in devices.Where(_ => port != ReportPort.None || !facts[0].Device.IsLocal))
        {
            device.Rivals = [.. devices.Where(other => AreRivals(device, other)).Select(other => other.Title)];
        }

        return devices;
    }

    private static bool AreRivals(DeviceHistory one, DeviceHistory other)
    {
        var areToldApart =
            (one.Device.Identity, other.Device.Identity) is ({ } first, { } second) && !Names.Same(first, second);

        // The result of a bond that failed has no address either, so at the cable only two answers are a conflict.
        var areBothThere = !one.Device.IsLocal || (one.Contact & other.Contact).HasFlag(Contact.Answered);
        return one != other && areBothThere && !areToldApart;
    }
}
