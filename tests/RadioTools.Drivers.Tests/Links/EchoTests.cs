using RadioTools.Avisaro;

namespace RadioTools.Tests;

/// <summary>Lines that send back what the host writes, and devices whose own bytes look like that.</summary>
public class EchoTests
{
    public static TheoryData<string> Simulators => [.. Soak.Simulators, "nivis-modem", "dpa?variant=cdc"];

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_line_that_only_echoes_is_no_radio(string simulator)
    {
        using var rig = new Rig(simulator);
        rig.Fault("lineEcho", true);
        rig.Fault("silent", true);
        Expect.Error(RadioErrorId.Timeout, "Only the echo", () => rig.Port.Client.GetInfo(rig.Job));
        Expect.Error(RadioErrorId.Timeout, "Only the echo", () => rig.Port.Client.Ping(rig.Job, null));
        Assert.Equal(0, rig.Port.Statistics.FramesReceived);
        Assert.Empty(rig.Unsolicited());
    }

    [Fact]
    public void A_search_of_a_loopback_plug_finds_nothing_and_names_the_echo()
    {
        var warnings = new List<string>();
        var finder = new DeviceFinder(Rig.Opener, Rig.Opener.Families, null);
        Assert.Empty(finder.Find(new() { Warnings = warnings.Add }, ["sim://nivis-modem?lineEcho&silent"]));
        Assert.Contains("only echoes", Assert.Single(warnings));
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_search_finds_the_radio_behind_an_echo(string simulator)
    {
        var name = $"sim://{simulator}{(simulator.Contains('?') ? '&' : '?')}lineEcho";
        var found = Assert.Single(new DeviceFinder(Rig.Opener, Rig.Opener.Families, null).Find(Job.None, [name]));
        Assert.StartsWith(found.Protocol, simulator, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_radio_behind_an_echo_gives_the_same_frames_and_messages(string simulator)
    {
        var clean = Converse(simulator, echoes: false, split: 0);
        Assert.Equal(clean, Converse(simulator, echoes: true, split: 0));
        Assert.Equal(Converse(simulator, echoes: false, split: 1), Converse(simulator, echoes: true, split: 1));
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public void An_echo_may_start_and_end_while_the_port_is_open(string simulator)
    {
        using var rig = new Rig(simulator);
        var model = rig.Port.Client.GetInfo(rig.Job).Model;
        rig.Wait(100);
        foreach (var echoes in new[] { true, true, false, false, false, true })
        {
            rig.Fault("lineEcho", echoes);
            Assert.Equal(model, rig.Port.Client.GetInfo(rig.Job).Model);
            rig.Wait(100);
        }

        Assert.Equal(0, rig.Port.Statistics.Timeouts);
    }

    [Fact]
    public void A_card_s_acknowledgement_is_not_taken_for_the_echo_of_ours()
    {
        using var rig = new Rig("wavecard");
        for (var i = 0; i < 20; i++)
        {
            rig.Port.Client.GetInfo(rig.Job);
        }

        Assert.Equal((0, 0), (rig.Port.Statistics.Echoes, rig.Port.Statistics.Retries));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_stream_keeps_data_that_looks_like_our_own_commands(bool echoes)
    {
        const string Data = "STREAM 101\r\nSTPSEQ?\r\n and more";
        using var rig = new Rig("avisaro");
        rig.Fault("lineEcho", echoes);
        rig.Avisaro.Packets.Send(rig.Job, [0x84, 0, 101, .. $"x{Data}".AsAscii()], withCrc: true, "data");
        var parts = new AvisaroSockets(rig.Avisaro).Receive(rig.Job, 101, 500, null);
        Assert.Equal($"x{Data}", string.Concat(parts.Select(part => part.Text)));
    }

    [Fact]
    public void An_answer_inside_the_echo_of_a_packet_is_no_answer()
    {
        using var rig = new Rig("avisaro?lineEcho&silent");
        byte[] payload = [1, .. AvisaroCodec.Wrap(AvisaroCodec.AckHeader, [])];
        Expect.Error(RadioErrorId.Timeout, "Only the echo", () =>
            rig.Avisaro.Packets.Send(rig.Job, payload, true, "data")
        );
    }

    [Fact]
    public void A_trace_from_behind_an_echo_holds_none_and_replays()
    {
        using var scratch = new Scratch();
        var path = scratch["echo.pcapng"];
        using (var rig = new Rig("wavecard?lineEcho", settings => settings with { TracePath = path }))
        {
            rig.Port.Client.GetInfo(rig.Job);
        }

        var messages = Catalog.Trace(path).Read(Job.None);
        Assert.DoesNotContain(messages, message => message is { Way: Way.Received, Kind: Kinds.Request });
        using var replay = Rig.Opener.Open(new(Rig.Opener.Parse($"replay://{path}")), default);
        Assert.Equal("011804C00001", replay.Client.GetInfo(Job.None).Identity);
    }

    private static string Converse(string simulator, bool echoes, int split)
    {
        using var rig = new Rig(simulator);
        rig.Fault("lineEcho", echoes);
        rig.Fault("split", split);
        var model = rig.Port.Client.GetInfo(rig.Job).Model;
        rig.Wait(10000);
        rig.Port.Client.Ping(rig.Job, null);
        rig.Wait(100);
        var counts = rig.Port.Statistics;
        Assert.Equal(echoes ? counts.FramesSent : 0, counts.Echoes);
        return $"{model}: {counts}, {counts.BytesDropped} dropped, {rig.Unsolicited().Count} queued";
    }
}
