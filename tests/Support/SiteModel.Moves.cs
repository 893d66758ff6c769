namespace RadioTools.Tests;

/// <summary>What days of channel moves came to. A joint move is seen by several nodes that await their restart.</summary>
/// <param name="JointMoves">The runs and rollbacks in which nodes stored a channel together.</param>
/// <param name="Kills">Those that were killed before the nodes had restarted.</param>
/// <param name="PowerCuts">The power cuts that fell into that time.</param>
internal sealed record MoveTally(int Checked, int JointMoves, int Kills, int PowerCuts)
{
    public static MoveTally operator +(MoveTally one, MoveTally other) =>
        new(
            one.Checked + other.Checked,
            one.JointMoves + other.JointMoves,
            one.Kills + other.Kills,
            one.PowerCuts + other.PowerCuts
        );
}

// A day on which every run moves the mesh by FRC, and the power also fails in the middle of runs.
internal sealed partial class SiteModel
{
    private const int MostFramesOfMove = 260;
    private const int FramesPerPowerCut = 60;

    private readonly bool _isAboutMoves;
    private bool _hasSteadyPower;
    private MoveTally _tally = new(0, 0, 0, 0);

    /// <summary>A wrong result throws, with the scenario's steps.</summary>
    public static MoveTally RunMoves(int seed, AskMethod method = AskMethod.Frc)
    {
        using var model = new SiteModel(seed, isAboutMoves: true);
        model._bench.Method = method;
        Action[] steps =
        [
            model.Provision,
            model.Provision,
            model.RollBack,
            model.RollBack,
            model.DropOrReturnNode,
            model.CutPower,
            model.CutPowerOfOne,
        ];
        model.Provision();
        for (var i = 0; i < Steps; i++)
        {
            model.Pick(steps)();
        }

        model.RollEverythingBack();
        return model._tally with { Checked = model.Checked };
    }

    /// <summary>One node of another version may have to go alone, with those behind it.</summary>
    private string VersionsForMoves() => $"version=4.16&nodeVersions={_random.Next(1, Nodes + 1)}:{Pick(DpaVersions)}";

    private bool IsProvisioned(string protocol) => !_isAboutMoves || protocol == "Dpa";

    private bool IsAlwaysSet(string setting) => _isAboutMoves && setting == Channel;

    private void CutPowerOfOne() => CutPowerOf($"{_random.Next(Nodes + 1)}");

    private void CutPowerOf(string target)
    {
        _story.Add($"cut the power of {target}");
        Mesh.CutPower(_bench.Slots[SlotOf("Dpa")], target);
    }

    private List<RadioProvisioningResult> AmidPowerCuts(Func<List<RadioProvisioningResult>> run)
    {
        if (!_isAboutMoves)
        {
            return run();
        }

        var mesh = UnitIn(SlotOf("Dpa"));
        bool AwaitsRestart(int? node) => !Equals(StateOf(mesh, node)["Channel"], StateOf(mesh, node)["StoredChannel"]);
        bool AwaitRestartTogether() => DevicesOf(mesh).Count(AwaitsRestart) > 2;

        var wasWaiting = AwaitRestartTogether();
        var isJoint = false;
        var cuts = 0;
        _bench.BeforeFrame = () =>
        {
            var isWaiting = AwaitRestartTogether();
            isJoint |= isWaiting && !wasWaiting;
            wasWaiting = isWaiting;
            if (!_hasSteadyPower && _random.Next(FramesPerPowerCut) == 0)
            {
                cuts += isWaiting ? 1 : 0;
                CutPowerOf(_random.Next(4) == 0 ? "all" : $"{_random.Next(Nodes + 1)}");
            }
        };
        var results = run();
        _bench.BeforeFrame = null;
        var isKilledInside = isJoint && _bench.WasKilled && AwaitRestartTogether();
        _tally += new MoveTally(0, isJoint ? 1 : 0, isKilledInside ? 1 : 0, cuts);
        return results;
    }
}
