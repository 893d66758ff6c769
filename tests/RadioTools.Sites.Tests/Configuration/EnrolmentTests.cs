using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>Rows that bond a node, set a key, or name a meter.</summary>
public sealed class EnrolmentTests : IDisposable
{
    private const string Header = "Port,Protocol,Node,Code,AccessPassword,TxPower";
    private const string Meter =
        "Port,Protocol,Address,Via,HighThresholdA|slot://0,Wavecard,051906300302,051506300201 051506300202";

    private readonly SiteBench _bench = new();
    private readonly RadioSimulator _mesh;
    private readonly List<string> _codes;

    public EnrolmentTests()
    {
        _mesh = _bench.Plug("0", "sim://dpa?nodes=1");
        _codes = [.. _mesh.Devices.Select(device => device.State["Code"]).OfType<string>()];
    }

    private string Site =>
        $"Name,{Header}|Gateway,slot://0,Dpa,0,,pump,6"
        + $"|Boiler,slot://0,Dpa,2,{_codes[0]},pump,5|Tank,slot://0,Dpa,3,{_codes[1]},pump,5";

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    public void Nodes_are_bonded_once_and_before_the_coordinator_gets_its_password(int? batchSize)
    {
        _bench.BatchSize = batchSize;
        var manifest = $"{Header}|slot://0,Dpa,,,pump,|slot://0,Dpa,,{_codes[0]},,3|slot://0,Dpa,2,{_codes[1]},pump,3";

        Assert.Equal("Changed , Changed 3, Changed 2", Outcomes(_bench.Provision(manifest)));
        Assert.Equal("Unverified , Unchanged 3, Unverified 2", Outcomes(_bench.Provision(manifest)));

        _bench.RollBack();
        Assert.Contains(_bench.Warnings, warning => warning.Contains("stay bonded"));
    }

    [Fact]
    public void The_coordinators_password_waits_for_a_node_that_is_out_of_reach()
    {
        var tank = _mesh.Devices.First(device => Equals(device.State["Code"], _codes[1])).Target;
        _mesh.Set(tank, new() { ["Reachable"] = false });
        _bench.Restarts = true;

        var results = _bench.Provision(Site);
        Assert.Equal(["Skipped", "Changed", "Failed"], results.Select(result => result.Status));
        Assert.Equal(("TxPower: 7 -> 6", true), (results[0].Changes.ToString(), results[0].Restarted));
        Assert.Contains("these must bond first: Tank", Assert.Single(_bench.Warnings));
        Assert.Contains("AccessPassword", results[2].Error);

        _mesh.Set(tank, new() { ["Reachable"] = true });
        Assert.Equal("Changed 0, Unverified 2, Changed 3", Outcomes(_bench.Provision(Site)));
    }

    [Theory]
    [InlineData(1, "Boiler, Tank")]
    [InlineData(2, "Tank")]
    public void The_coordinators_password_waits_for_rows_that_the_run_leaves_out(int chosen, string unbonded)
    {
        var rows = new Manifest(_bench.Opener, new Profiles(_ => []), ".").ReadText(Site.Replace('|', '\n'));
        var job = new Job { Warnings = _bench.Warnings.Add };

        Assert.Equal("Skipped", new Provisioner(_bench.Opener, []).Run(job, rows[..chosen], null).ToList()[0].Status);
        Assert.Contains($"must bond first: {unbonded}.", Assert.Single(_bench.Warnings));
        Assert.All(_bench.Provision(Site), result => Assert.Equal("Changed", result.Status));
    }

    [Fact]
    public void The_coordinators_password_waits_also_when_it_changes_its_channel()
    {
        var mesh = _bench.Plug("0", "sim://dpa?nodes=0&unbonded=1");
        var tank = mesh.Devices[1];
        mesh.Set(tank.Target, new() { ["Reachable"] = false });

        var manifest = $"{Header},ChannelA|slot://0,Dpa,0,,pump,,9|slot://0,Dpa,1,{tank.State["Code"]},pump,,";
        Assert.Equal("ChannelA: 52 -> 9", _bench.Provision(manifest)[0].Changes.ToString());
    }

    [Fact]
    public void A_run_that_is_killed_at_any_frame_is_finished_by_the_next()
    {
        for (var frame = 0; frame < 60; frame += 3)
        {
            using var bench = new SiteBench();
            bench.Plug("0", "sim://dpa?nodes=1");
            var manifest = $"{Header}|slot://0,Dpa,,{_codes[0]},,3";
            bench.Provision(manifest, killAtFrame: frame);
            Assert.Matches("^(Unc|C)hanged 2$", Outcomes(bench.Provision(manifest)));
        }
    }

    [Fact]
    public void A_taken_address_and_a_node_that_is_bonded_elsewhere_are_refused()
    {
        var results = _bench.Provision(
            $"{Header}|slot://0,Dpa,1,{_codes[0]},,3|slot://0,Dpa,2,{_codes[1]},,|slot://0,Dpa,3,{_codes[1]},,"
        );

        Assert.Contains("was expected, so nothing was written", results[0].Error);
        Assert.Contains("bonded as node 2 already", results[2].Error);
        Assert.Equal(7, _mesh.Devices[1].State["StoredTxPower"]);
    }

    [Theory]
    [InlineData("hunter2", "68756E74657232000000000000000000")]
    [InlineData("00112233445566778899aabbccddeeff", "00112233445566778899AABBCCDDEEFF")]
    [InlineData("env:RADIOTOOLS_TEST_KEY", "66726F6D2D656E760000000000000000")]
    public void A_key_reaches_the_device_and_nothing_else(string cell, string hex)
    {
        Environment.SetEnvironmentVariable("RADIOTOOLS_TEST_KEY", "from-env");
        var seen = new List<string>();
        _bench.Frames = seen.Add;

        var results = _bench.Provision($"{Header}|slot://0,Dpa,1,,{cell},|slot://0,Dpa,2,{_codes[0]},,");
        Assert.Equal("AccessPassword: ? -> *** (unverified)", results[0].Changes.ToString());
        Assert.Equal(
            hex,
            HexText.Format(
                ((DpaInterface)_mesh.Device).Network.Devices.First(device => device.Address == 1).Password,
                ""
            )
        );

        var all = (string.Concat(seen) + File.ReadAllText(_bench.JournalPath)).Replace(" ", "");
        Assert.All(new[] { cell, hex[..12], _codes[0] }, secret =>
            Assert.DoesNotContain(secret, all, StringComparison.OrdinalIgnoreCase)
        );
    }

    [Theory]
    [InlineData("1,,much-too-long-for-a-key,", "16 ASCII")]
    [InlineData("1,,env:RADIOTOOLS_NO_SUCH_KEY,", "is not set")]
    [InlineData("1,much,,", "IQRF Code")]
    [InlineData("1,,a,3,much", "no column name")]
    public void A_wrong_secret_is_refused_without_being_quoted(string cells, string cause)
    {
        var error = Expect.Error(RadioErrorId.InvalidManifest, cause, () =>
            _bench.Provision($"{Header}|slot://0,Dpa,{cells}")
        );
        Assert.DoesNotContain("much", error.Message);
    }

    [Fact]
    public void A_device_that_has_no_keys_gets_nothing_of_its_row()
    {
        var old = _bench.Plug("0", "sim://dpa?version=2.20");

        Assert.Contains("has no AccessPassword", _bench.Provision($"{Header}|slot://0,Dpa,1,,pump,3")[0].Error);
        Assert.Equal(0, old.Writes);
    }

    [Fact]
    public void A_meter_is_changed_and_rolled_back_through_its_route()
    {
        _bench.Plug("0", "sim://wavecard");

        Assert.Equal("HighThresholdA: 26 -> 30.5", _bench.Provision($"{Meter},30.5")[0].Changes.ToString());
        Assert.Equal("Unchanged", _bench.Provision($"{Meter},30.5")[0].Status);

        var undone = Assert.Single(_bench.RollBack());
        Assert.Equal("051906300302 HighThresholdA: 30.5 -> 26", $"{undone.Address} {undone.Changes}");
        Assert.Empty(_bench.RollBack());
    }

    [Fact]
    public void The_stored_journal_of_a_meter_and_a_bond_still_opens()
    {
        using var journal = new Journal(
            Repository.Path("tests/Samples/v2/journal-site.jsonl"),
            isUndoing: true,
            isReadOnly: true
        );

        var meter = Assert.Single(journal.Outstanding, history => history.Latest.Address is not null);
        Assert.Equal(("26", "051506300201, 051506300202"), (meter.Original, meter.Latest.Via));
        Assert.Equal(9, Assert.Single(journal.Bonds).Node);
    }

    private static string Outcomes(List<RadioProvisioningResult> results) =>
        Values.Format(results.Select(result => $"{result.Status} {result.Node}{result.Error}"));
}
