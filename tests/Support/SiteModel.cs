using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>
/// A seeded day on a site: runs, kills, swapped units, renamed ports, hand changes, nodes that drop out, power cuts and
/// rollbacks, with and without restarts, over all four families.
/// Every result is checked against the simulators' own state.
/// </summary>
internal sealed partial class SiteModel : IDisposable
{
    private const int Steps = 8;
    private const int Nodes = 6;
    private const int MostFramesBeforeKill = 330;
    private const string Channel = "ChannelA";
    private const string Filter = "RxFilter";
    private const string Rate = SettingDefinition.BaudRate;

    private static readonly string[] DpaVersions = ["2.20", "3.01", "3.03", "4.03", "4.16", "4.32"];
    private static readonly string[] Protocols = ["Dpa", "Wavecard", "Nivis", "Avisaro"];

    // A manifest takes its values from here. Every other value belongs to one unit, so it shows when another gets it.
    private static readonly Dictionary<string, (string Setting, object[] Values)[]> Pools = new()
    {
        ["Dpa"] = [(Filter, [1, 2]), (Channel, [8, 9]), (Rate, [9600, 19200])],
        ["Wavecard"] = [("WakeupLength", [2000, 3000]), (Rate, [19200, 38400])],
        ["Nivis"] = [(Rate, [9600, 19200])],
        ["Avisaro"] = [("StopSequence", ["###", "%%%"]), ("Gateway", ["192.0.2.1", "192.0.2.2"])],
    };

    private readonly SiteBench _bench = new();
    private readonly List<Unit> _units = [];
    private readonly List<string> _story = [];
    private readonly Random _random;

    /// <summary>A channel move restarts every device, which would hide a restart that was forgotten.</summary>
    private readonly bool _keepsChannel;

    private SiteModel(int seed, bool isAboutMoves)
    {
        _random = new(seed);
        _isAboutMoves = isAboutMoves;
        _keepsChannel = _random.Next(3) == 0 && !isAboutMoves;
        _story.Add($"seed {seed}");
        foreach (var twin in new[] { 1, 0 })
        {
            var versions = isAboutMoves
                ? VersionsForMoves()
                : $"version={Pick(DpaVersions)}&nodeVersions={Pick(DpaVersions)},{Pick(DpaVersions)}";
            var mesh = Add("0", $"dpa?nodes={Nodes}&unbonded=0&moduleId=8100{twin + 1}000&{versions}", twin);
            Own(mesh, Filter, 10 + twin);
            Own(mesh, Channel, 20 + twin);
            Own(Add("1", $"wavecard?address=011804C0000{twin + 1}", twin), "WakeupLength", 1200 + twin);
            Add("2", $"nivis-modem?baud={(twin == 0 ? 38400 : 115200)}", twin);
            Own(Add("3", "avisaro", twin), "StopSequence", $"own{twin}");
        }
    }

    private int Checked { get; set; }

    /// <returns>How many results were checked. A wrong one throws, with the scenario's steps.</returns>
    public static int Run(int seed) => Run(seed, AskMethod.Auto);

    public static int Run(int seed, AskMethod method)
    {
        using var model = new SiteModel(seed, isAboutMoves: false);
        model._bench.Method = method;
        Action[] steps =
        [
            model.Provision,
            model.Provision,
            model.Provision,
            model.RollBack,
            model.SwapUnit,
            model.RenamePorts,
            model.ChangeByHand,
            model.DropOrReturnNode,
            model.CutPower,
        ];
        model.Provision();
        for (var i = 0; i < Steps; i++)
        {
            model.Pick(steps)();
            model.CheckNobodyHasAnothersValue();
        }

        model.RollEverythingBack();
        return model.Checked;
    }

    public void Dispose() => _bench.Dispose();

    private static int?[] DevicesOf(Unit unit) =>
        unit.Protocol == "Dpa" ? [.. Enumerable.Range(0, Nodes + 1).Cast<int?>()] : [null];

    private static IReadOnlyDictionary<string, object?> StateOf(Unit unit, int? node) =>
        unit.Simulator.Devices[node ?? 0].State;

    /// <summary>Null for what a simulator does not show.</summary>
    private static string? ValueOf(Unit unit, int? node, string setting) =>
        (unit.Protocol, setting) switch
        {
            ("Dpa", Rate) => null,
            (_, Rate) => Values.Format(unit.Simulator.BaudRate),
            ("Dpa", Channel) => Values.Format(StateOf(unit, node)["StoredChannel"]),
            ("Dpa", _) => Values.Format(StateOf(unit, node)[$"Stored{setting}"]),
            ("Avisaro", "Gateway") => Values.Format(StateOf(unit, node)["Gw"]),
            _ => Values.Format(StateOf(unit, node)[setting]),
        };

    private T Pick<T>(IReadOnlyList<T> choices) => choices[_random.Next(choices.Count)];

    private int KillPoint() =>
        _random.Next(2) == 0 ? int.MaxValue : _random.Next(_isAboutMoves ? MostFramesOfMove : MostFramesBeforeKill);

    private Unit UnitIn(string slot) => _units.Single(unit => unit.Simulator == _bench.Slots[slot]);

    private string SlotOf(string protocol) => _bench.Slots.Single(pair => pair.Value.Protocol == protocol).Key;

    private Unit Add(string slot, string simulator, int twin)
    {
        var plugged = _bench.Plug(slot, simulator);
        _story.Add(simulator);
        _units.Add(new(plugged, twin, plugged.BaudRate));
        return _units[^1];
    }

    private void Own(Unit unit, string setting, object value)
    {
        _bench.ChangeByHand(unit.Simulator, setting, value, DevicesOf(unit));
        unit.OwnValues[setting] = [Values.Format(value)];
    }

    private void Provision()
    {
        var wanted = new List<(Unit Unit, Dictionary<string, object> Settings)>();
        var columns = Pools.Values.SelectMany(pool => pool).Select(pool => pool.Setting).Distinct().ToList();
        var lines = new List<string> { $"Port,Protocol,BaudRate,Node,{string.Join(",", columns)}" };
        foreach (var protocol in Protocols.Where(IsProvisioned).OrderBy(_ => _random.Next()))
        {
            var slot = SlotOf(protocol);
            var unit = UnitIn(slot);
            var settings = Pools[protocol]
                .Where(pool =>
                    IsAlwaysSet(pool.Setting) || (_random.Next(3) > 0 && !(_keepsChannel && pool.Setting == Channel))
                )
                .ToDictionary(pool => pool.Setting, pool => Pick(pool.Values));
            foreach (var node in DevicesOf(unit))
            {
                var cells = columns.Select(column =>
                    node > 0 && column == Rate ? null : settings.GetValueOrDefault(column)
                );
                lines.Add($"slot://{slot},{protocol},{unit.FirstRate},{node},{string.Join(",", cells)}");
                wanted.Add((unit, settings));
            }
        }

        var killPoint = KillPoint();
        _bench.Restarts = _random.Next(2) == 0;
        var localRows = string.Join(" | ", lines.Where(line => line.Split(',')[3] is "" or "0"));
        _story.Add($"provision, restarts {_bench.Restarts}, kill at {killPoint}: {localRows}");
        var results = AmidPowerCuts(() => _bench.Provision(string.Join("|", lines), killPoint));
        Tell(results);
        foreach (var result in results.Where(result => result.Status is Statuses.Changed or Statuses.Unchanged))
        {
            var (unit, settings) = wanted[result.Row - 2];
            settings.ToList().ForEach(pair => CheckHas(unit, result.Node, pair.Key, Values.Format(pair.Value)));
            CheckIsInForce(unit, result, settings.Keys);
        }
    }

    private void RollBack() => RollBack(KillPoint(), restarts: _random.Next(2) == 0);

    private void RollBack(int killPoint, bool restarts)
    {
        _bench.Restarts = restarts;
        _story.Add($"roll back, restarts {restarts}, kill at {killPoint}");
        var results = AmidPowerCuts(() => _bench.RollBack(killPoint));
        Tell(results);
        foreach (var result in results.Where(result => result.Status == Statuses.Changed))
        {
            var unit = UnitIn(result.Port["slot://".Length..]);
            result
                .Changes.ToList()
                .ForEach(change => CheckHas(unit, result.Node, change.Name, Values.Format(change.NewValue)));
            CheckIsInForce(unit, result, result.Changes.Select(change => change.Name));
        }
    }

    private void Tell(List<RadioProvisioningResult> results) =>
        _story.AddRange(
            results.Select(result =>
                $"    {result.Port} {result.Identity} {result.Node} {result.Status} {result.Changes} {result.Error}"
            )
        );

    private void SwapUnit()
    {
        var slot = Pick([.. _bench.Slots.Keys]);
        var leaving = UnitIn(slot);
        _bench.Slots[slot] = _units.Single(unit => unit.Protocol == leaving.Protocol && unit != leaving).Simulator;
        _story.Add($"swap the {leaving.Protocol} unit");
    }

    // A radio with no identity cannot be found under another name, so those keep their ports.
    private void RenamePorts()
    {
        (_bench.Slots["0"], _bench.Slots["1"]) = (_bench.Slots["1"], _bench.Slots["0"]);
        _story.Add("rename the ports");
    }

    private void ChangeByHand()
    {
        var unit = UnitIn(SlotOf(Pick(["Dpa", "Wavecard", "Avisaro"])));
        var (setting, value) = unit.Protocol switch
        {
            "Dpa" => (Filter, $"{30 + unit.Twin}"),
            "Wavecard" => ("WakeupLength", $"{1300 + unit.Twin}"),
            _ => ("StopSequence", $"hand{unit.Twin}"),
        };
        _story.Add($"set {setting} to {value} by hand");
        _bench.ChangeByHand(unit.Simulator, setting, value, Pick(DevicesOf(unit)));
        unit.OwnValues[setting].Add(value);
    }

    private void DropOrReturnNode()
    {
        var unit = UnitIn(SlotOf("Dpa"));
        var node = _random.Next(1, Nodes + 1);
        var isReachable = StateOf(unit, node)["Reachable"] is false;
        unit.Simulator.Set($"{node}", new() { ["Reachable"] = isReachable });
        _story.Add($"node {node} reachable: {isReachable}");
    }

    private void CutPower()
    {
        _story.Add("cut the mesh's power");
        Mesh.CutPower(_bench.Slots[SlotOf("Dpa")]);
    }

    private void RollEverythingBack()
    {
        foreach (var twin in new[] { 0, 1 })
        {
            foreach (var unit in _units.Where(unit => unit.Twin == twin))
            {
                _bench.Slots[SlotOf(unit.Protocol)] = unit.Simulator;
                DevicesOf(unit)
                    .Where(node => node > 0)
                    .ToList()
                    .ForEach(node => unit.Simulator.Set($"{node}", new() { ["Reachable"] = true }));
            }

            _story.Add($"plug in units {twin}, with every node");

            // The last rollback has to finish whatever this one leaves, be that a write or a restart.
            RollBack();
            _hasSteadyPower = true;
            RollBack(int.MaxValue, restarts: true);
            _hasSteadyPower = false;
            CheckNobodyHasAnothersValue();
        }

        foreach (var unit in _units.Where(unit => unit.Protocol is "Dpa" or "Wavecard"))
        {
            CheckIsAsFound(unit);
        }
    }

    private sealed class Unit(RadioSimulator simulator, int twin, int firstRate)
    {
        public RadioSimulator Simulator => simulator;

        public string Protocol => simulator.Protocol;

        public int Twin => twin;

        public int FirstRate => firstRate;

        public Dictionary<string, HashSet<string>> OwnValues { get; } = [];
    }
}
