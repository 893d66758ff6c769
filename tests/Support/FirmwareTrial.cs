using RadioTools.Dpa;
using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>Updates on a simulated mesh, judged by the simulator's own state.</summary>
internal static class FirmwareTrial
{
    public const int LargestHandler = 1728;

    private const int UsersFrcParameters = 0x10;

    public static SimulatedNetwork Network(this Rig rig) => ((DpaInterface)rig.Simulator.Device).Network;

    public static Transceiver Device(this Rig rig, int node) =>
        node == 0 ? rig.Network().Coordinator : rig.Network().Devices[node - 1];

    public static DpaImage Handler(byte[] code) => DpaImage.Read(CodeFiles.Hex(code), "test.hex");

    /// <summary>An update that takes the simulator's several products as they come.</summary>
    public static List<DpaFirmwareResult> Update(
        this Rig rig,
        DpaImage image,
        FirmwareOptions? options = null,
        Job? job = null
    ) => rig.UpdateExactly(image, (options ?? new()) with { MayChangeProduct = true }, job);

    /// <summary>The steps of the cmdlet. The errors go to the rig's failures.</summary>
    public static List<DpaFirmwareResult> UpdateExactly(
        this Rig rig,
        DpaImage image,
        FirmwareOptions? options = null,
        Job? job = null
    )
    {
        using var update = new DpaFirmwareUpdate(rig.Dpa, job ?? rig.Job, image, options ?? new());
        if (update.Check().Count > 0)
        {
            update.Run();
        }

        rig.Failures.AddRange(update.Errors());
        return update.Results();
    }

    /// <returns>The air time of one update of all nodes, and that of an update for each node.</returns>
    public static (double TogetherMs, double SinglyMs) AirTime(int nodes)
    {
        var singles = Enumerable.Range(1, nodes).Select(node => new FirmwareOptions { Nodes = [node] });
        return (AirTimeOf([new()], nodes, nodes), AirTimeOf(singles, nodes, nodes));
    }

    /// <summary>One update of the first nodes of a larger network, which rules a plain broadcast out.</summary>
    public static double AirTimeOfPart(int nodes, int bonded) =>
        AirTimeOf([new() { Nodes = [.. Enumerable.Range(1, nodes)] }], nodes, bonded);

    /// <summary>The last node is out of reach in every other run, which rules a plain broadcast out.</summary>
    /// <returns>How many nodes could be reached, how many of those run the exact image, and the air time.</returns>
    public static (int Reachable, int Exact, double AirTimeMs) UnderLoss(int nodes, int length, int seed)
    {
        var reachable = nodes - (seed % 2);
        var away = reachable < nodes ? $"&unreachable={nodes}" : "";
        using var rig = new Rig($"dpa?nodes={nodes}&unbonded=0&airLoss=0.05&seed={seed}{away}");
        var image = Handler(CodeFiles.Code(length, seed));
        var results = rig.Update(image, job: Job.None);
        bool IsExact(DpaFirmwareResult result) => image.Bytes.SameAs(rig.Device(result.Node).LoadedImage);

        var updated = results.FindAll(result => result.Status == DpaFirmwareStatus.Updated);
        Require(updated.TrueForAll(IsExact), $"seed {seed}: a node is reported as updated, and is not");
        return (reachable, updated.Count, rig.Network().AirTimeMs);
    }

    /// <summary>Ends an update at a seeded frame, checks the mesh, and has a second run finish the job.</summary>
    /// <param name="isKilled">The line goes dead, so nothing can be put back. Otherwise it is Ctrl+C.</param>
    /// <param name="at">Chooses the frame among those of a whole run, in place of the seed.</param>
    /// <returns>Whether the first run left another FRC response time behind.</returns>
    public static bool Interrupt(int seed, bool isKilled, Func<List<string>, int>? at = null)
    {
        const string mesh = "dpa?nodes=14&unbonded=0";
        var image = Handler(CodeFiles.Code(256, seed));
        using var scratch = new Scratch();
        var options = new FirmwareOptions { NoteFolder = scratch["notes"] };
        Rig Prepare()
        {
            var rig = new Rig(mesh);
            rig.Set("5", "Handler", "Off");
            rig.Set("6", "Handler", "None");
            rig.Wait(1000);
            rig.Network().Frc.Parameters = UsersFrcParameters;
            return rig;
        }

        using var whole = Prepare();
        whole.Update(image, options);
        var stopAt = at?.Invoke(whole.Frames) ?? new Random(seed).Next(whole.Frames.Count);

        using var cut = Prepare();
        RunUntil(cut, image, options, stopAt, isKilled);
        var what = $"seed {seed}, at {whole.Frames[stopAt]}";
        var nodes = cut.Network().Devices;
        Require(nodes.TrueForAll(node => node.IsListening), $"{what}: a node is silent");
        Require(
            nodes.TrueForAll(node => node.Loads == 0 || image.Bytes.SameAs(node.LoadedImage)),
            $"{what}: other code"
        );
        Require(Handlers(cut).Count(state => state != "Running") <= 2, $"{what}: a handler was left off");
        Require(isKilled || cut.Network().Frc.Parameters == UsersFrcParameters, $"{what}: FRC time not put back");

        var wasLeftChanged = cut.Network().Frc.Parameters != UsersFrcParameters;
        var allHoldIt = nodes.TrueForAll(node =>
            node.Peripherals.ExternalBytes(0x800, image.Bytes.Length).SameAs(image.Bytes)
        );
        var results = cut.Update(image, options);
        Require(results.TrueForAll(result => result.Status == DpaFirmwareStatus.Updated), $"{what}: not finished");
        Require(Handlers(cut).All(state => state == "Running"), $"{what}: a handler is off in the end");
        Require(!allHoldIt || cut.Sent("XWrite") == 0, $"{what}: stored again");

        // The user's value is known only from the reply to the first change, and a kill can take that reply.
        var firstChange = whole.Frames.FindIndex(frame => frame.Contains("SetParams"));
        var mayBeLost = isKilled && Math.Abs(stopAt - firstChange) <= 1;
        var parameters = cut.Network().Frc.Parameters;
        Require(parameters == UsersFrcParameters || (mayBeLost && parameters == 0), $"{what}: FRC time {parameters}");
        return wasLeftChanged;
    }

    private static double AirTimeOf(IEnumerable<FirmwareOptions> runs, int nodes, int bonded)
    {
        var image = Handler(CodeFiles.Code(LargestHandler));
        using var rig = new Rig($"dpa?nodes={bonded}&unbonded=0");
        var results = runs.SelectMany(options => rig.Update(image, options, Job.None)).ToList();
        Require(results.Count(result => result.Status == DpaFirmwareStatus.Updated) == nodes, "not all updated");
        return rig.Network().AirTimeMs;
    }

    private static IEnumerable<string?> Handlers(Rig rig) =>
        rig.Simulator.Devices.Skip(1).Select(device => device.State["Handler"] as string);

    private static void RunUntil(Rig rig, DpaImage image, FirmwareOptions options, int stopAt, bool isKilled)
    {
        using var stop = new CancellationTokenSource();
        var frames = 0;
        void Count(string frame)
        {
            if (frames++ == stopAt)
            {
                // A stopped job would keep its clean-ups for the next turn, so a kill must not look like one.
                Action interrupt = isKilled ? () => rig.Simulator.SetUnplugged(true) : stop.Cancel;
                interrupt();
            }
        }

        try
        {
            rig.Update(image, options, new() { Token = stop.Token, Frames = Count });
        }
        catch (Exception error) when (error is OperationCanceledException or RadioException)
        {
            // That is the interruption.
        }

        rig.Simulator.SetUnplugged(false);
        rig.Dpa.Bonded(Job.None);
        rig.Wait(15_000);
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidOperationException(fault);
        }
    }
}
