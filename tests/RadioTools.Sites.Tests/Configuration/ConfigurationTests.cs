using RadioTools.Dpa;

namespace RadioTools.Tests;

public class ConfigurationTests
{
    [Theory]
    [InlineData("dpa?version=2.20", "TxPower=3;RxFilter=0;RoutingOff=yes", 2)]
    [InlineData("dpa", "TxPower=3;RxFilter=0;RoutingOff=yes", 2)]
    [InlineData("wavecard", "BaudRate=38400;Channel=4;PhysicalMode=868MHzChannel9600;TxPower=14", 3)]
    [InlineData("nivis-modem", "BaudRate=9600", 1)]
    [InlineData("avisaro", "StopSequence=###", 1)]
    public void Only_what_differs_is_written_and_a_second_run_writes_nothing(
        string simulator,
        string settings,
        int changes
    )
    {
        using var rig = new Rig(simulator);
        Assert.Equal(
            changes,
            new Configurator(rig.Port, rig.Job)
                .Test(DeviceRef.Local, Wanted(rig, settings))
                .Count(drift => drift.Status == Statuses.Drift)
        );
        Assert.Equal(changes, Set(rig, settings)[0].Changes.Count(change => change.Status == Statuses.Changed));
        var writes = rig.Simulator.Writes;
        Assert.All(Set(rig, settings)[0].Changes, change => Assert.Equal(Statuses.Unchanged, change.Status));
        Assert.Equal(writes, rig.Simulator.Writes);
    }

    [Fact]
    public void Link_breaking_settings_go_last()
    {
        using var rig = new Rig("wavecard");
        Set(rig, "BaudRate=38400;PhysicalMode=869MHz500mW;WakeupLength=500");
        Assert.Equal(
            ["REQ_WRITE", "REQ_SELECT_PHY", "REQ_CHANGE_UART"],
            "REQ_CHANGE_UART REQ_SELECT_PHY REQ_WRITE"
                .Split(' ')
                .OrderBy(name => rig.Frames.FindIndex(line => line.Contains(name)))
        );
    }

    [Fact]
    public void A_restart_and_an_unreadable_setting_are_reported()
    {
        using var dpa = new Rig("dpa?version=4.03");
        Assert.Equal(
            [false, true],
            Set(dpa, "TxPower=1;BaudRate=9600")[0].Changes.Select(change => change.RestartRequired)
        );
        using var avisaro = new Rig("avisaro");
        Assert.Equal(Statuses.Unverified, Set(avisaro, "Gateway=192.0.2.1")[0].Changes[0].Status);
    }

    [Theory]
    [InlineData("dpa", "TxPower=1")]
    [InlineData("wavecard", "PollingTime=500")]
    public void A_write_that_does_not_hold_fails(string simulator, string settings)
    {
        using var rig = new Rig($"{simulator}?defect=IgnoresWrites");
        Assert.Equal(RadioErrorId.VerifyFailed, Set(rig, settings)[0].Error?.ErrorId);
    }

    [Fact]
    public void A_change_of_channel_strands_no_node()
    {
        using var rig = new Rig("dpa?nodes=14");
        Assert.Contains("left behind", Set(rig, "Channel=9", 0, 1)[0].Error!.Message);
        Assert.Equal(0, rig.Simulator.Writes);
        Assert.All(Set(rig, "Channel=9", [.. Enumerable.Range(0, 15).Cast<int?>()]), task => Assert.Null(task.Error));
        Assert.All(new DpaFrc(rig.Dpa).Collect(rig.Job, "Ping", null, null), result => Assert.True(result.Responded));
    }

    [Fact]
    public void A_change_of_channel_that_dies_at_any_frame_is_finished_from_the_journal()
    {
        using var folder = new Scratch();
        for (var lastFrame = 1; lastFrame < 200; lastFrame += 2)
        {
            using var simulator = Catalog.Simulators.FindOrCreateLasting(
                new("dpa?id=dying&nodes=4&unbonded=0"),
                Pace.Virtual
            )!;
            List<DeviceTask> Run(int frames)
            {
                using var rig = new Rig("dpa?id=dying");
                rig.Wait(5000);
                using var journal = new Journal(folder[$"{lastFrame}"], isUndoing: false, isReadOnly: false);
                var tasks = Enumerable
                    .Range(0, 5)
                    .Select(node => new DeviceTask("", node, Wanted(rig, "Channel=9;TxPower=2")))
                    .ToList();
                var job = new Job { Frames = _ => ObjectDisposedException.ThrowIf(--frames < 0, this) };
                Record.Exception(() => new Configurator(rig.Port, job) { Journal = journal }.Set(tasks, _ => { }));
                return tasks;
            }

            Run(lastFrame);
            Assert.All(Run(int.MaxValue), task => Assert.Null(task.Error));
            Assert.All(simulator.Devices, device => Assert.Equal(9, device.State["Channel"]));
            using var written = new Journal(folder[$"{lastFrame}"], isUndoing: true, isReadOnly: true);
            Assert.Equal(
                [.. Enumerable.Repeat("52", 5), .. Enumerable.Repeat("7", 5)],
                written.Outstanding.Select(history => history.Original).Order()
            );
        }
    }

    [Fact]
    public void A_trcnfg_file_is_a_profile()
    {
        using var folder = new Scratch();
        using var rig = new Rig("dpa");
        var configuration = rig
            .Dpa.Ask<DpaConfigurationResponse>(rig.Job, 0, DpaPeripheral.OS, "ReadConfiguration")
            .Configuration;
        configuration.Bytes[8] = 4;
        File.WriteAllBytes(folder["a.trcnfg"], [.. configuration.ToWriteRequest(), 0]);
        var drift = Assert.Single(
            new Configurator(rig.Port, rig.Job).Test(
                new(0),
                new Profiles(_ => []).Load(folder["a.trcnfg"], rig.Port.Family)
            ),
            item => item.Status != Statuses.Equal
        );
        Assert.Equal(("TxPower", 4, 7), (drift.Name, drift.Expected, drift.Actual));
    }

    private static DesiredState Wanted(Rig rig, string settings)
    {
        var given = new Arguments();
        foreach (var pair in settings.Split(';').Select(item => item.Split('=')))
        {
            given[pair[0]] = pair[1];
        }

        return DesiredState.Parse(rig.Port.Family, given);
    }

    private static List<DeviceTask> Set(Rig rig, string settings, params int?[] nodes)
    {
        var tasks = nodes.DefaultIfEmpty().Select(node => new DeviceTask("", node, Wanted(rig, settings))).ToList();
        new Configurator(rig.Port, rig.Job).Set(tasks, _ => { });
        return tasks;
    }
}
