namespace RadioTools.Tests;

/// <summary>What is refused or foretold before the first write.</summary>
public sealed class ChangePlannerTests : IDisposable
{
    private readonly SiteBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("dpa", "TxPower,RfBand", "3,916", "cannot be changed")]
    [InlineData("dpa?version=4.32", "TxPower,IoSetup", "3,true", "has no IO")]
    [InlineData("wavecard", "WakeupLength,Channel", "2000,3", "does not tell its Channel")]
    public void One_value_that_does_not_fit_the_radio_keeps_the_whole_row_back(
        string simulator,
        string columns,
        string cells,
        string cause
    )
    {
        var radio = _bench.Plug("a", simulator);
        var result = _bench.Provision($"Port,Protocol,{columns}|slot://a,{radio.Protocol},{cells}").Single();
        Assert.Contains(cause, result.Error);
        Assert.Equal(0, radio.Writes);
    }

    [Fact]
    public void Without_a_journal_too_a_silent_radio_is_not_unchanged_when_nothing_is_asked_of_it()
    {
        using var rig = new Rig("wavecard?silent");
        var task = new DeviceTask("Card", null, new([], []));
        new Configurator(rig.Port, rig.Job).Set([task], _ => { });
        Assert.Equal("Failed", task.Status);
    }

    [Theory]
    [InlineData("TxPower", 3, false)]
    [InlineData("RoutingOff", true, true)]
    public void A_dry_run_tells_whether_a_restart_will_be_needed(string setting, object value, bool isNeeded)
    {
        using var mesh = new MeshJobs("nodes=1&version=4.11", AskMethod.Auto);
        var tasks = mesh.Tasks(new() { [setting] = value });
        new Configurator(mesh.Rig.Port, mesh.Job) { IsDryRun = true }.Set(tasks, _ => { });
        Assert.Equal((isNeeded, 0), (tasks[0].Changes.Single().RestartRequired, mesh.Rig.Simulator.Writes));
    }
}
