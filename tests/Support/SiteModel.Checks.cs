namespace RadioTools.Tests;

// What must hold of the simulators after each step, and at the end of the day.
internal sealed partial class SiteModel
{
    private void CheckIsAsFound(Unit unit)
    {
        foreach (var (node, own) in DevicesOf(unit).SelectMany(node => unit.OwnValues.Select(own => (node, own))))
        {
            var value = ValueOf(unit, node, own.Key)!;
            Check(own.Value.Contains(value), $"{unit.Protocol} {unit.Twin}, node {node}, ends with {own.Key} {value}");
            CheckHas(unit, node, own.Key, value);
        }

        if (unit.Protocol == "Dpa")
        {
            var manifestValues = Pools["Dpa"].Single(pool => pool.Setting == Filter).Values;
            var stale = DevicesOf(unit).Where(node => manifestValues.Contains(StateOf(unit, node)[Filter])).ToList();
            Check(stale.Count == 0, $"Dpa {unit.Twin}, node {Values.Format(stale)}, still runs on an undone {Filter}");
            Mesh.CutPower(unit.Simulator);
        }

        Check(
            unit.Simulator.BaudRate == unit.FirstRate,
            $"{unit.Protocol} {unit.Twin} ends at {unit.Simulator.BaudRate} baud"
        );
    }

    private void CheckHas(Unit unit, int? node, string setting, string value)
    {
        Checked++;
        var who = $"{unit.Protocol} {unit.Twin}, node {node},";
        Check(
            (ValueOf(unit, node, setting) ?? value) == value,
            $"{who} has {setting} {ValueOf(unit, node, setting)}, not {value}"
        );
        Check(
            setting != Channel || Values.Format(StateOf(unit, node)["Channel"]) == value,
            $"{who} does not listen on {value}"
        );
    }

    private void CheckIsInForce(Unit unit, RadioProvisioningResult result, IEnumerable<string> settings)
    {
        if (settings.Contains(Filter) && !result.RestartRequired)
        {
            var running = Values.Format(StateOf(unit, result.Node)[Filter]);
            var who = $"Dpa {unit.Twin}, node {result.Node},";
            Check(running == ValueOf(unit, result.Node, Filter), $"{who} owes no restart, and runs on {running}");
        }
    }

    private void CheckNobodyHasAnothersValue()
    {
        foreach (var unit in _units)
        {
            var other = _units.Single(twin => twin.Protocol == unit.Protocol && twin != unit);
            foreach (var (node, own) in DevicesOf(unit).SelectMany(node => other.OwnValues.Select(own => (node, own))))
            {
                Check(
                    !own.Value.Contains(ValueOf(unit, node, own.Key)!),
                    $"{unit.Protocol} {unit.Twin} has the other's {own.Key}"
                );
            }

            Check(
                unit.Protocol != "Nivis" || unit.Simulator.BaudRate != other.FirstRate,
                $"Nivis {unit.Twin} has the other's rate"
            );
        }
    }

    private void Check(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"{otherwise}, after:\n{string.Join("\n", _story)}");
        }
    }
}
