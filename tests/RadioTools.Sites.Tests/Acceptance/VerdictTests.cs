namespace RadioTools.Tests;

public class VerdictTests
{
    [Theory]
    [InlineData("", "NotChecked")]
    [InlineData("NotChecked", "NotChecked")]
    [InlineData("Passed NotChecked", "Passed")]
    [InlineData("Passed Failed", "Failed")]
    public void A_radio_passes_only_with_a_passed_check_and_no_failed_one(string checks, string outcome)
    {
        var parts = checks.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Enum.Parse<CheckOutcome>);
        Assert.Equal(outcome, $"{Verdict.Of(parts)}");
    }

    [Fact]
    public void A_run_is_accepted_only_when_it_has_radios_and_each_passed()
    {
        var good = Radio("Hub", CheckOutcome.Passed);
        Assert.Null(Verdict.Objection([good]));
        Assert.Contains("nothing was tested", Verdict.Objection([]));
        Assert.Contains("Pump: Nothing was checked", Verdict.Objection([good, Radio("Pump", CheckOutcome.NotChecked)]));
        Assert.Contains("Pump, 'answers'", Verdict.Objection([good, Radio("Pump", CheckOutcome.Failed)]));
    }

    [Theory]
    [InlineData("dpa", "TxPower=7", "Passed", "")]
    [InlineData("dpa", "TxPower=3 ChannelA=52", "Failed", "TxPower is 7, not 3")]
    [InlineData("dpa?version=3.02", "StdAndLpNetwork=true", "Failed", "has no such setting")]
    [InlineData("avisaro", "Gateway=192.0.2.1", "NotChecked", "Gateway cannot be read")]
    [InlineData("avisaro", "StopSequence=+++ Gateway=192.0.2.1", "NotChecked", "The other 1 setting(s) conform")]
    public void A_radio_conforms_only_when_each_setting_was_read_and_is_right(
        string simulator,
        string profile,
        string outcome,
        string words
    )
    {
        using var rig = new Rig(simulator);
        var settings = new Arguments();
        foreach (var pair in profile.Split(' ').Select(setting => setting.Split('=')))
        {
            settings[pair[0]] = pair[1];
        }

        var wanted = DesiredState.Parse(rig.Port.Family, settings);
        var verdict = Verdict.OfProfile(wanted, new Configurator(rig.Port, rig.Job).Test(DeviceRef.Local, wanted));
        Assert.Equal(outcome, $"{verdict.Outcome}");
        Assert.Contains(words, verdict.Message);
    }

    [Theory]
    [InlineData("wavecard", "WakeupLength", "2000", "Passed", "")]
    [InlineData("dpa?defect=IgnoresWrites", "TxPower", "3", "Failed", "reads back 7")]
    [InlineData("dpa?version=3.02", "TxPower", "3", "NotChecked", "not in force until a restart")]
    [InlineData("avisaro", "Gateway", "192.0.2.1", "NotChecked", "cannot be read back")]
    public void A_unit_is_provisioned_only_when_each_value_was_read_back_and_is_in_force(
        string simulator,
        string setting,
        string value,
        string outcome,
        string words
    )
    {
        using var bench = new SiteBench();
        var protocol = bench.Plug("a", simulator).Protocol;
        var result = bench.Provision($"Port,Protocol,{setting}|slot://a,{protocol},{value}").Single();
        var check = Verdict.OfProvisioning(result, [.. result.Changes]);
        Assert.Equal((outcome, outcome == "NotChecked"), ($"{check.Outcome}", check.IsGap));
        Assert.Contains(words, check.Message);
    }

    private static AcceptanceRecord Radio(string name, CheckOutcome outcome) =>
        new(name, "COM3", node: null) { Checks = { new(CheckNames.Answers, outcome, "") } };
}
