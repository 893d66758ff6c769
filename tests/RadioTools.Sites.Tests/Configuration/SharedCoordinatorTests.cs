using RadioTools.Dpa;
using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>Where other clients share the coordinator, an FRC's extra result cannot be trusted.</summary>
public class SharedCoordinatorTests
{
    [Fact]
    public void No_round_needs_the_extra_result()
    {
        using var mesh = Catalog.Simulators.Create(new("dpa?nodes=190&unbonded=0"), Pace.Virtual);
        var opener = new PortOpener(Catalog.Families, [new SharedScheme(mesh)], _ => null);
        using var port = opener.Open(new(opener.Parse("shared://mesh")) { Protocol = "Dpa" }, default);
        var frames = new List<string>();
        var job = new Job { Frames = frames.Add, Method = AskMethod.Frc };
        var wanted = DesiredState.Parse(port.Family, new() { ["TxPower"] = 5 });
        var tasks = Enumerable.Range(120, 71).Select(node => new DeviceTask("", node, wanted)).ToList();

        new Configurator(port, job).Set(tasks, _ => { });
        var readings = new DpaSensors((DpaClient)port.Client).Read(
            job,
            [.. Enumerable.Range(1, 60)],
            null,
            0,
            false,
            "Frc"
        );

        Assert.All(tasks, task => Assert.Equal("Changed", task.Status));
        Assert.Equal(180, readings.Count());
        Assert.DoesNotContain(frames, frame => frame.Contains("ExtraResult") || frame.Contains("SetParams"));
        Assert.DoesNotContain(frames, frame => frame.Contains("OS.WriteConfigurationByte") && !frame.Contains("FRC."));
    }

    private sealed class SharedScheme(RadioSimulator mesh) : EndpointScheme("shared://")
    {
        public override string KeyOf(string address) => address;

        public override void Check(Endpoint endpoint) { }

        public override Transport CreateTransport(PortSettings settings) =>
            new SharedCable(new SimulatorTransport(settings, mesh, ownsSimulator: false));
    }

    private sealed class SharedCable(Transport cable) : Transport(cable.Clock)
    {
        public override bool IsShared => true;

        public override void Open(ITransportListener listener) => cable.Open(listener);

        public override void Close() => cable.Close();

        public override void Write(byte[] bytes) => cable.Write(bytes);

        protected override void Release() { }
    }
}
