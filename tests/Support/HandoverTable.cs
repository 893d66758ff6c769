using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>A job on a whole network. Its figures are seconds of the simulator's air time.</summary>
/// <param name="Daemon">
/// What the vendor's daemon took against the same simulator: 2.3.5 at its defaults, and 2.4.3 for the restart. It is a
/// stated baseline, which no run here measures. Null where the daemon has no such job.
/// </param>
/// <param name="Measure">Does the job on that many nodes, and throws unless the simulator shows it done.</param>
internal sealed record HandoverRow(string Job, int Nodes, double? Daemon, double Target, Func<int, double> Measure)
{
    /// <summary>For a job that misses its target: what the rounds that it cannot do without take.</summary>
    public double? Floor { get; init; }
}

/// <summary>The jobs of a handover. The benchmark prints each row, and a test holds it to its target.</summary>
internal static class HandoverTable
{
    public static readonly HandoverRow[] Rows =
    [
        new("A channel move on DPA 4.16", 239, null, 2300, nodes => MoveChannel(nodes, isJournalled: false)),
        new("A channel move with a journal", 239, null, 2300, nodes => MoveChannel(nodes, isJournalled: true)),
        new("Restart-DpaNode, each node heard again", 100, 14.5, 45, nodes => Restart(nodes, skipsVerify: false)),
        new("Restart-DpaNode -SkipVerify", 100, 14.5, 16, nodes => Restart(nodes, skipsVerify: true)),
        new("One setting, -SkipVerify", 100, 14.5, 16, SetUnverified),
        new("All sensors, -SkipVerify", 100, 145, 145, ReadSensorsOnce) { Floor = 148 },
        new("A 1 KB handler into nodes of one product", 100, 223, 440, nodes => Upload(nodes, isOneProduct: true))
        {
            Floor = 488,
        },
        new("A 1 KB handler into nodes of three products", 100, 223, 440, nodes => Upload(nodes, isOneProduct: false))
        {
            Floor = 547,
        },
        new("AutoNetwork", 100, 100, 100, AutoNetwork),
    ];

    public static void Require(bool isDone, string otherwise)
    {
        if (!isDone)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    private static double MoveChannel(int nodes, bool isJournalled)
    {
        using var mesh = new MeshJobs($"nodes={nodes}&version=4.16", AskMethod.Auto);
        mesh.Nodes.Insert(0, DpaAddress.Coordinator);
        var results = mesh.Set(new() { ["ChannelA"] = 9 }, isJournalled);
        Require(results.Count(line => line.Contains(" Changed ")) == nodes + 1, "Not every device is Changed.");
        Require(Mesh.Channels(mesh.Rig.Simulator) == "9", "The network is split.");
        return mesh.AirTimeMs / 1000;
    }

    private static double Restart(int nodes, bool skipsVerify)
    {
        using var mesh = new MeshJobs($"nodes={nodes}", AskMethod.Auto) { SkipsVerify = skipsVerify };
        Require(mesh.Restart().Count == nodes, "A restart failed.");
        mesh.Rig.Wait(1000);
        Require(mesh.States("Restarts").TrueForAll(count => count is 1), "Not every node restarted once.");
        return mesh.AirTimeMs / 1000;
    }

    private static double SetUnverified(int nodes)
    {
        using var mesh = new MeshJobs($"nodes={nodes}", AskMethod.Auto) { SkipsVerify = true };
        Require(mesh.Run("Set").Count(line => line.Contains(" Unverified ")) == nodes, "A change is not Unverified.");
        mesh.Rig.Wait(1000);
        Require(mesh.States("StoredTxPower").TrueForAll(power => power is 5), "Not every node was written.");
        return mesh.AirTimeMs / 1000;
    }

    private static double ReadSensorsOnce(int nodes)
    {
        using var mesh = new MeshJobs($"nodes={nodes}", AskMethod.Auto) { SkipsVerify = true };
        using var alone = new MeshJobs($"nodes={nodes}", AskMethod.Unicast);
        Require(mesh.Sensors().SequenceEqual(alone.Sensors()), "The readings are not those of unicasts.");
        return mesh.AirTimeMs / 1000;
    }

    private static double Upload(int nodes, bool isOneProduct)
    {
        using var mesh = new MeshJobs($"nodes={nodes}", AskMethod.Auto);
        foreach (var node in mesh.Nodes.Where(_ => isOneProduct))
        {
            mesh.Rig.Set($"{node}", "Hwpid", 0x002F);
        }

        var image = FirmwareTrial.Handler(CodeFiles.Code(1024, 1));
        var results = mesh.Rig.UpdateExactly(image, new() { MayChangeProduct = !isOneProduct }, mesh.Job);
        Require(
            results.Count(result => result.Status == DpaFirmwareStatus.Updated) == nodes,
            "Not every node is Updated."
        );
        Require(
            mesh.Nodes.TrueForAll(node => image.Bytes.SameAs(mesh.Rig.Device(node).LoadedImage)),
            "A node runs other code."
        );
        return mesh.AirTimeMs / 1000;
    }

    private static double AutoNetwork(int nodes)
    {
        using var rig = new Rig($"dpa?nodes=0&unbonded={nodes}");
        var bonded = new DpaAutoNetwork(rig.Dpa, new()).Run(rig.Job with { Frames = null }).Count();
        Require(bonded == nodes && AutoNetworkTrial.Faults(rig).Count == 0, "Not every node is bonded at both ends.");
        return (double)rig.State("AirTimeMs")! / 1000;
    }
}
