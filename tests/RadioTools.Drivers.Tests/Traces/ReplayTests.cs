using RadioTools.Dpa;

namespace RadioTools.Tests;

public sealed class ReplayTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private RadioPort? _replay;

    private DpaClient Dpa => (DpaClient)_replay!.Client;

    private Link Link => _replay!.Link;

    [Fact]
    public void Requests_are_answered_in_any_order_and_repeats_in_theirs()
    {
        Record("dpa", rig =>
        {
            rig.Set("1", "Temperature", 20);
            Temperature(rig.Dpa, 1);
            rig.Dpa.Ask(Job.None, 2, DpaPeripheral.LEDG, "Pulse");
            rig.Set("1", "Temperature", 30);
            Temperature(rig.Dpa, 1);
        });

        Dpa.Ask(Job.None, 2, DpaPeripheral.LEDG, "Pulse");

        Assert.Equal([20, 30], [Temperature(Dpa, 1), Temperature(Dpa, 1)]);
        Expect.Error(RadioErrorId.InvalidArgument, "has ended", () => Temperature(Dpa, 1));
    }

    [Fact]
    public void A_read_after_a_write_does_not_get_an_answer_from_before_it()
    {
        Record("dpa", rig =>
        {
            ReadRam(rig.Dpa);
            ReadRam(rig.Dpa);
            WriteRam(rig.Dpa);
            ReadRam(rig.Dpa);
        });

        ReadRam(Dpa);
        WriteRam(Dpa);

        Assert.Equal(0x55, ReadRam(Dpa));
    }

    [Fact]
    public void A_request_that_the_trace_lacks_shows_both_and_leaves_no_mark()
    {
        Record("dpa", rig => Temperature(rig.Dpa, 1));

        var error = Expect.Error(RadioErrorId.InvalidArgument, "(node 2)", () => Temperature(Dpa, 2));

        Assert.Contains("(node 1)", error.Message);
        Assert.True(error.IsMissingFromTrace);
        Assert.Equal(0, Link.Statistics.FramesSent);
        Assert.Equal(24, Temperature(Dpa, 1));
    }

    [Fact]
    public void A_precaution_that_the_trace_lacks_is_not_checked()
    {
        Record("dpa", rig => Temperature(rig.Dpa, 1));

        Assert.False(Link.TryPrecaution(() => Dpa.ReadOs(Job.None, 1)));
        Assert.Equal(24, Temperature(Dpa, 1));
    }

    [Fact]
    public void A_precaution_leaves_the_answer_for_the_users_own_request()
    {
        Record("dpa", rig => rig.Dpa.ReadOs(Job.None, 1));

        Assert.True(Link.TryPrecaution(() => Dpa.ReadOs(Job.None, 1)));
        Assert.Equal("8100A001", Dpa.ReadOs(Job.None, 1).ModuleId);
    }

    [Fact]
    public void A_precaution_never_looks_past_a_write()
    {
        Record("dpa", rig =>
        {
            WriteRam(rig.Dpa);
            ReadRam(rig.Dpa);
        });

        Assert.False(Link.TryPrecaution(() => ReadRam(Dpa)));
    }

    [Fact]
    public void A_plan_that_breaks_off_gives_its_answers_back_and_one_that_ends_spends_them()
    {
        Record("dpa", rig => Temperature(rig.Dpa, 1));

        Assert.False(Link.TryPlan(() => _ = Temperature(Dpa, 1) + Temperature(Dpa, 2)));
        Assert.True(Link.TryPlan(() => Temperature(Dpa, 1)));
        Assert.False(Link.TryPlan(() => Temperature(Dpa, 1)));
    }

    [Fact]
    public void A_dead_radio_times_out_however_often_it_is_asked()
    {
        Record("dpa", rig =>
        {
            rig.Fault("Silent", true);
            Assert.Throws<RadioException>(() => rig.Dpa.ReadOs(new() { RetryCount = 1 }, 0));
        });

        Expect.Error(RadioErrorId.Timeout, "in 15 tries", () => Dpa.ReadOs(Job.None, 0));
    }

    [Fact]
    public void A_Nivis_answer_takes_the_id_of_the_request_that_draws_it()
    {
        Record("nivis-modem?period=0&dialect=Isa100", rig =>
        {
            rig.Nivis.Modem.Query(Job.None, "FirmwareVersion");
            rig.Nivis.Modem.Query(Job.None, "HardwarePlatform");
        });

        var modem = ((Nivis.NivisClient)_replay!.Client).Modem;

        Assert.Equal("ARM7", modem.Query(Job.None, "HardwarePlatform"));
    }

    [Fact]
    public void A_command_that_was_refused_by_name_and_sent_by_number_replays_so()
    {
        const int GetLed = 2;
        void Calls(DpaClient dpa)
        {
            Expect.Error(RadioErrorId.Unsupported, "by number", () => dpa.Ask(Job.None, 1, DpaPeripheral.LEDG, "Get"));
            var byNumber = DpaDraft.Create(1, DpaPeripheral.LEDG, GetLed);
            Expect.Error(RadioErrorId.DeviceRejected, "ErrorPcmd", () => dpa.Send(Job.None, byNumber));
        }

        Record("dpa?version=4.16", rig => Calls(rig.Dpa));

        Calls(Dpa);
    }

    public void Dispose()
    {
        _replay?.Dispose();
        _scratch.Dispose();
    }

    private static double? Temperature(DpaClient dpa, int node) =>
        dpa.Ask<DpaThermometerResponse>(Job.None, node, DpaPeripheral.Thermometer, "Read").Temperature;

    private static int ReadRam(DpaClient dpa) =>
        dpa.Ask(Job.None, 1, DpaPeripheral.RAM, "Read", new() { ["Address"] = 0, ["Length"] = 1 }).Data[0];

    private static void WriteRam(DpaClient dpa) =>
        dpa.Ask(Job.None, 1, DpaPeripheral.RAM, "Write", new() { ["Address"] = 0, ["Data"] = new byte[] { 0x55 } });

    private void Record(string simulator, Action<Rig> calls)
    {
        using (var rig = new Rig(simulator, settings => settings with { TracePath = _scratch["trace.pcapng"] }))
        {
            calls(rig);
        }

        _replay = Rig.Opener.Open(new(Rig.Opener.Parse("replay://" + _scratch["trace.pcapng"])), default);
    }
}
