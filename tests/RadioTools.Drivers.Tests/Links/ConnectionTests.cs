using System.Net;
using System.Net.Sockets;
using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>What a new connection may bring: an old answer, or another radio.</summary>
public class ConnectionTests
{
    public static TheoryData<string> Simulators => [.. Soak.Simulators];

    [Theory]
    [MemberData(nameof(Simulators))]
    public void An_answer_from_before_a_reconnect_is_no_reply(string simulator)
    {
        using var rig = new Rig($"{simulator}?staleAnswer");
        var step = Soak.StepOf(rig);
        for (var i = 0; i < 12; i++)
        {
            Assert.True(step(i));
            rig.Wait(100);
            rig.Replug();
        }

        Assert.Equal((11, 0), (rig.Port.Statistics.Reconnects, rig.Port.Statistics.Timeouts));
    }

    [Fact]
    public void An_answer_from_before_the_open_is_a_message_and_no_reply()
    {
        const string Name = "dpa?id=stale&staleAnswer";
        using (var earlier = new Rig(Name))
        {
            earlier.Set("0", "Temperature", 99);
            Assert.Equal(99, Temperature(earlier.Port));
            earlier.Set("0", "Temperature", 1);
        }

        using var rig = new Rig(Name);
        using var simulator = rig.Simulator;
        Assert.Equal(1, Temperature(rig.Port));
        Assert.Equal(99, Assert.Single(rig.Unsolicited()).Data[0]);
    }

    [Fact]
    public void Half_an_old_answer_is_dropped_before_the_first_request()
    {
        using var rig = new Rig("dpa?variant=cdc&staleAnswer");
        byte[] half = [.. "<DR".AsAscii(), 40, (byte)':', 0, 0];
        rig.Inject(half, afterMs: 20);
        rig.Port.Link.Begin(rig.Job).Dispose();
        Assert.Equal(half.Length, rig.Port.Statistics.BytesDropped);
    }

    [Fact]
    public void Only_a_server_that_may_hold_old_answers_is_waited_for()
    {
        using var foreign = new TcpListener(IPAddress.Loopback, 0);
        foreign.Start();
        using var stale = Catalog.Simulators.StartOnTcp("dpa?staleAnswer", IPAddress.Loopback, 0);
        using var fresh = Catalog.Simulators.StartOnTcp("dpa", IPAddress.Loopback, 0);
        static bool IsWaitedFor(string name)
        {
            using var port = Rig.Opener.Open(new(Rig.Opener.Parse(name)) { Protocol = "Dpa" }, default);
            return port.Link.Transport.OldBytesUntil is not null;
        }

        string[] names = [$"tcp://{foreign.LocalEndpoint}", stale.Endpoint, fresh.Endpoint, "sim://dpa"];
        Assert.Equal([true, true, false, false], names.Select(IsWaitedFor));
    }

    [Theory]
    [InlineData("dpa")]
    [InlineData("dpa?role=node")]
    [InlineData("wavecard")]
    public void The_same_radio_is_taken_back_without_a_word(string simulator)
    {
        using var rig = new Rig(simulator);
        var identity = rig.Port.Client.GetInfo(rig.Job).Identity;
        Assert.Equal(identity, rig.Port.Link.Identity.Value);
        rig.Replug();
        var before = rig.Simulator.Requests;
        rig.Port.Link.Begin(rig.Job).Dispose();
        Assert.True(rig.Simulator.Requests > before);
        Assert.Empty(rig.Warnings);
    }

    [Theory]
    [InlineData("dpa", "dpa?moduleId=8100BEEF")]
    [InlineData("wavecard", "wavecard?address=011804C00099")]
    public void Another_radio_is_refused_until_the_port_is_reopened(string first, string second)
    {
        var original = Catalog.Simulators.StartOnTcp(first, IPAddress.Loopback, 0);
        var settings = new PortSettings(Rig.Opener.Parse(original.Endpoint)) { TimeoutMs = 30000 };
        using var port = Rig.Opener.Open(settings, default);
        var identity = port.Client.GetInfo(Job.None).Identity!;
        original.Dispose();
        Assert.True(SpinWait.SpinUntil(() => !port.IsOpen, 30000));

        using var other = Catalog.Simulators.StartOnTcp(second, IPAddress.Loopback, new Uri(port.Name).Port);
        Expect.Error(RadioErrorId.VerifyFailed, $"instead of {identity}", () => port.Client.Ping(Job.None, null));
        Expect.Error(RadioErrorId.VerifyFailed, "open it again", () => port.Client.GetInfo(Job.None));
        port.Dispose();
        using var reopened = Rig.Opener.Open(settings, default);
        Assert.NotEqual(identity, reopened.Client.GetInfo(Job.None).Identity);
    }

    [Fact]
    public void A_damaged_identity_does_not_shut_out_the_radio_whose_key_came_with_it()
    {
        using var rig = new Rig("dpa");
        var key = rig.Dpa.ReadOs(rig.Job, 0).GetBondingKey();
        rig.Port.Link.Identity.LearnUnchecked("8100A800", 0, key);
        rig.Replug();
        rig.Dpa.Ask(rig.Job, 0, DpaPeripheral.LEDR, "Pulse");
        Assert.Equal("8100A000", rig.Port.Link.Identity.Value);
    }

    [Fact]
    public void A_damaged_identity_with_no_key_does_not_overrule_the_reading_before_it()
    {
        using var rig = new Rig("dpa");
        rig.Dpa.GetInfo(rig.Job);
        rig.Port.Link.Identity.LearnUnchecked("8100A800", 0, key: null);
        rig.Replug();
        rig.Dpa.Ask(rig.Job, 0, DpaPeripheral.LEDR, "Pulse");
        Assert.Equal("8100A000", rig.Port.Link.Identity.Value);
    }

    [Fact]
    public void Nothing_is_changed_until_the_identity_has_been_read_again()
    {
        using var rig = new Rig("dpa");
        rig.Dpa.GetInfo(rig.Job);
        rig.Replug();
        rig.Fault("silent", true);
        void Pulse() => rig.Dpa.Ask(rig.Job, 0, DpaPeripheral.LEDR, "Pulse");
        Expect.Error(RadioErrorId.Timeout, "nothing else is sent", Pulse);
        Assert.Equal(0, rig.Sent("LEDR"));
        rig.Fault("silent", false);
        Pulse();
        Assert.Equal(1, rig.Sent("LEDR"));
    }

    [Theory]
    [InlineData("avisaro")]
    [InlineData("nivis-board")]
    public void With_no_known_identity_a_reconnect_warns(string simulator)
    {
        using var rig = new Rig(simulator);
        rig.Port.Client.Ping(rig.Job, null);
        rig.Replug();
        rig.Port.Client.Ping(rig.Job, null);
        Assert.Contains("cannot tell whether this is the same radio", Assert.Single(rig.Warnings));
    }

    [SkippableFact]
    public void A_trace_on_a_full_disk_warns()
    {
        Skip.IfNot(Libc.IsLinux);
        using var rig = new Rig("dpa", settings => settings with { TracePath = "/dev/full" });
        rig.Dpa.GetInfo(rig.Job);
        Assert.Contains("Recording to /dev/full stopped", Assert.Single(rig.Warnings));
    }

    private static int Temperature(RadioPort port) =>
        ((DpaClient)port.Client).Ask(Job.None, 0, DpaPeripheral.Thermometer, "Read").Data[0];
}
