using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>The network jobs on each release, as the guide's release notes describe it.</summary>
public class DpaReleaseTests
{
    public static TheoryData<int> Releases =>
        [
            220,
            221,
            222,
            223,
            224,
            226,
            227,
            228,
            300,
            301,
            302,
            303,
            304,
            400,
            401,
            402,
            403,
            410,
            411,
            412,
            413,
            414,
            415,
            416,
            417,
            418,
            430,
            431,
            432,
        ];

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_release_is_listed_bonded_and_unbonded(int version)
    {
        using var rig = new Rig($"dpa?version={DpaVersions.Format(version)}");
        var last = new DpaNetwork(rig.Dpa).List(rig.Job)[^1];
        Assert.Equal((5, version >= 300 ? "8100A005" : null), (last.Vrn, last.ModuleId));

        var bonding = new DpaBonding(rig.Dpa);
        var code = (string?)rig.State("Code", "8100A006");
        var node = code is null ? bonding.ByButton(rig.Job, 0) : bonding.ByCode(rig.Job, 0, IqrfCode.Parse(code));
        Assert.True(bonding.Remove(rig.Job, node.Node).RemovedAtNode);
        rig.Wait(1000);
        Assert.Empty(AutoNetworkTrial.Faults(rig));
        Assert.Empty(rig.Warnings);
    }

    [Theory]
    [InlineData("4.15", 1, false)]
    [InlineData("4.17", 0, true)]
    public void A_script_that_would_never_run_is_not_stored(string version, int node, bool isIoSetup)
    {
        using var rig = new Rig($"dpa?version={version}");
        var step = DpaDraft.Create(0, "IO", "Set", [0, 1, 1]).Resolve(null);
        Expect.Error(RadioErrorId.Unsupported, version, () =>
            new DpaStartup(rig.Dpa, node, isIoSetup).Write(rig.Job, [step])
        );
        Assert.Equal(0, rig.Simulator.Writes);
    }

    [Fact]
    public void A_coordinators_start_up_message_stands_in_for_a_lost_response_to_its_restart()
    {
        using var rig = new Rig("dpa?version=3.02");
        rig.Dpa.ReadOs(rig.Job, 0);
        rig.Fault("dropNext", 1);
        rig.Dpa.Restart(rig.Job, 0);
        Assert.Equal(1, rig.State("Restarts"));
    }

    [Fact]
    public void Remote_bonding_went_with_4_00()
    {
        using var rig = new Rig("dpa?version=4.00");
        Expect.Error(RadioErrorId.Unsupported, "4.00", () => new DpaBonding(rig.Dpa).Through(rig.Job, 0, 1, 30000));
    }

    [Fact]
    public void Bonding_by_button_allows_for_the_test_frc_of_a_large_network()
    {
        using var rig = new Rig("dpa?nodes=200");
        Assert.Equal(201, new DpaBonding(rig.Dpa).ByButton(rig.Job, 0).Node);
    }

    [Fact]
    public void The_tables_are_read_the_older_way_where_the_eeeprom_is_turned_off()
    {
        using var rig = new Rig("dpa?version=3.03");
        ((Simulators.DpaInterface)rig.Simulator.Device).Network.Coordinator.Preset("EnableEEEPROM", false);
        Assert.Equal("8100A001", new DpaNetwork(rig.Dpa).List(rig.Job)[0].ModuleId);
    }

    [Fact]
    public void The_whole_eeeprom_can_be_read_from_3_00()
    {
        using var rig = new Rig("dpa?version=3.03");
        Assert.Equal("01 A0 00 81", new DpaMemory(rig.Dpa, 0, DpaPeripheral.EEEPROM).Read(rig.Job, 0x4008, 4).Hex);
    }

    [Fact]
    public void Only_the_g_series_has_80_bytes_of_ram()
    {
        using var rig = new Rig("dpa?version=4.32&series=G&nodeVersions=2:4.16");
        byte[] data = [.. Enumerable.Range(1, 80).Select(value => (byte)value)];
        var ram = new DpaMemory(rig.Dpa, 1, DpaPeripheral.RAM);
        ram.Write(rig.Job, 0, data);
        Assert.Equal(data, ram.Read(rig.Job, 0, 80).Data);
        Assert.Equal(("TR-72G", "4.06G"), (rig.Dpa.ReadOs(rig.Job, 1).Model, rig.Dpa.ReadOs(rig.Job, 1).OsVersion));
        Expect.Error(RadioErrorId.InvalidArgument, "0 to 47", () =>
            new DpaMemory(rig.Dpa, 2, DpaPeripheral.RAM).Read(rig.Job, 0, 80)
        );
    }

    [Theory]
    [InlineData("4.16")]
    [InlineData("4.32")]
    public void A_request_to_prebonded_nodes_is_done_once_it_is_confirmed(string version)
    {
        using var rig = new Rig($"dpa?version={version}");
        Assert.IsType<DpaConfirmation>(rig.Dpa.Ask(rig.Job, DpaAddress.Temporary, DpaPeripheral.LEDG, "On"));
        Assert.Equal(1, rig.Sent("LEDG.On"));
    }

    [Fact]
    public void Frc_user_data_that_3_03_would_cut_short_is_refused()
    {
        using var rig = new Rig("dpa?version=3.03");
        Expect.Error(RadioErrorId.Unsupported, "20 bytes", () =>
            new DpaFrc(rig.Dpa).Collect(rig.Job, 0xC0, new byte[21], null, null)
        );
        Assert.Equal(0, rig.Sent("FRC."));
    }

    [Theory]
    [InlineData("Frc", 30)]
    [InlineData("Auto", 30)]
    [InlineData("Auto", 1)]
    public void Slow_sensors_are_read_and_a_dead_node_is_still_reported(string method, int slowNodes)
    {
        using var rig = new Rig("dpa?nodes=31&unreachable=31");
        for (var node = 1; node <= slowNodes; node++)
        {
            rig.Set($"{node}", "SensorDelayMs", 600);
        }

        var readings = new DpaSensors(rig.Dpa)
            .Read(rig.Job, null, DpaSensorTypes.Temperature, 0, false, method)
            .ToList();
        Assert.Equal(30, readings.Count);
        Assert.All(readings, reading => Assert.Equal(rig.State("Temperature", $"{reading.Node}"), reading.Value));
        Assert.Contains("Node 31 did not answer", Assert.Single(rig.Failures).Message);
        Assert.Equal("00", rig.Dpa.Send(rig.Job, DpaDraft.Create(0, "FRC", "SetParams", [0])).Hex);
    }

    [Theory]
    [InlineData(new[] { 2 })]
    [InlineData(new[] { 0, 2 })]
    public void A_node_that_is_restored_onto_another_module_is_listed_as_that(int[] nodes)
    {
        using var folder = new Scratch();
        using var source = new Rig("dpa?moduleId=8100F000");
        using var rig = new Rig("dpa");
        new DpaBackup(source.Dpa).Save(source.Job, folder["a.iqrfbkp"], nodes);
        rig.Dpa.AskCoordinator<DpaResponse>(rig.Job, "SetMid", DpaBondValidation.Pair(2, "8100F002"));

        var restore = new DpaRestore(rig.Dpa);
        var devices = restore.Check(rig.Job, folder["a.iqrfbkp"], nodes, anyVersion: true);
        Assert.Equal(nodes.Length, restore.Restore(rig.Job, "", devices).Count());
        Assert.Equal("8100A002", new DpaNetwork(rig.Dpa).List(rig.Job)[1].ModuleId);
    }
}
