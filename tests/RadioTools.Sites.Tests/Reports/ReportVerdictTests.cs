namespace RadioTools.Tests;

/// <summary>Node 1 is healthy in every site here, so the verdict turns on what is known of node 2.</summary>
public class ReportVerdictTests
{
    private static readonly DeviceRef Second = new(2) { Port = "COM3" };

    [Fact]
    public void A_site_passes_when_every_listed_device_answered_and_is_sound()
    {
        var verdict = Judge(new ListedFact(), Health("Healthy"));
        Assert.Equal((CheckOutcome.Passed, 2, 2), (verdict.Outcome, verdict.SoundCount, verdict.DeviceCount));
        Assert.Equal((false, 0), (verdict.MayLackDevices, verdict.Open.Count()));
    }

    [Fact]
    public void Without_a_list_a_site_may_lack_devices() => Assert.True(Judge(Health("Healthy")).MayLackDevices);

    [Fact]
    public void A_site_with_no_device_does_not_pass() =>
        Assert.Equal(CheckOutcome.NotChecked, new ReportVerdict([]).Outcome);

    [Fact]
    public void A_listed_device_with_no_result_is_named_and_keeps_the_site_from_passing()
    {
        var verdict = Judge(new ListedFact());
        Assert.Equal((CheckOutcome.NotChecked, 1), (verdict.Outcome, verdict.SoundCount));
        Assert.Equal(2, Assert.Single(verdict.Unchecked).Device.Node);
        Assert.Equal(Finding.NoResult, Assert.Single(verdict.Open).Key);
    }

    [Fact]
    public void A_device_that_was_left_out_on_purpose_is_listed_and_decides_nothing()
    {
        var verdict = Judge(new ListedFact { IsLeftOutOnPurpose = true });
        Assert.Equal((CheckOutcome.Passed, 1, 1), (verdict.Outcome, verdict.SoundCount, verdict.DeviceCount));
        Assert.Equal(FindingKind.Omission, Assert.Single(verdict.Open).Key.Kind);
    }

    [Fact]
    public void A_result_for_which_the_device_was_not_asked_is_no_answer() =>
        Assert.Equal(Finding.NoResult, Assert.Single(Judge(new ExchangeFact(Responded: null)).Open).Key);

    [Fact]
    public void An_answer_does_not_close_a_check_that_was_left_open() =>
        Assert.Equal(CheckOutcome.NotChecked, Judge(Health("NotChecked", "It tells no voltage.")).Outcome);

    [Fact]
    public void Two_names_at_one_address_do_not_pass()
    {
        var boiler = Health("Healthy") with { Device = Second with { Name = "Boiler" } };
        var pump = Health("Healthy") with { Device = Second with { Name = "Pump" } };
        Assert.Equal(["Boiler", "Pump"], Judge(boiler, pump).Unchecked.Select(device => device.Title));
    }

    [Fact]
    public void A_problem_fails_the_site() => AssertFails(["Low battery."], Health("Weak", "Low battery."));

    [Fact]
    public void An_error_fails_the_site() => AssertFails(["Refused."], new ErrorFact("DeviceRejected", "Refused."));

    [Fact]
    public void Silence_fails_the_site() => AssertFails(["Did not answer."], new ErrorFact("Timeout", "No reply."));

    [Fact]
    public void A_later_answer_does_not_hide_a_silence() =>
        AssertFails(
            ["Did not always answer.", "Low battery."],
            new ExchangeFact(Responded: false),
            Health("Weak", "Low battery.")
        );

    [Fact]
    public void A_silence_that_its_result_explains_is_told_once() =>
        AssertFails(["No route."], Health("Unreachable", "No route.") with { Responded = false });

    private static HealthFact Health(string status, params string[] problems) =>
        new(status, problems, Responded: true, Signal: null, SignalUnit: "", SupplyVoltage: null, Route: "");

    private static void AssertFails(string[] problems, params Fact[] ofSecond)
    {
        var verdict = Judge(ofSecond);
        var failing = Assert.Single(verdict.Failing);
        Assert.Equal((CheckOutcome.Failed, 2), (verdict.Outcome, failing.Device.Node));
        Assert.Equal(problems, ReportVerdict.ProblemsOf(failing));
        Assert.Empty(verdict.Open);
    }

    private static ReportVerdict Judge(params Fact[] ofSecond)
    {
        List<Fact> facts =
        [
            Health("Healthy") with
            {
                Device = Second with { Node = 1 },
            },
            .. ofSecond.Select(fact => fact with { Device = fact.Device ?? Second }),
        ];
        return new(DeviceRoster.Of(facts, new(facts, port => port)));
    }
}
