using RadioTools.Nivis;

namespace RadioTools.Tests;

/// <summary>The answer to an earlier request must not make a slow board look quick.</summary>
public class SlowBoardTests
{
    // The board answers both copies of a repeated request, and the second answer may still be on its way.
    [Theory]
    [InlineData(300)]
    [InlineData(400)]
    [InlineData(480)]
    public void It_fails_only_on_time_however_soon_the_checks_follow_a_request(int answerMs)
    {
        for (var pauseMs = 0; pauseMs <= answerMs; pauseMs += 20)
        {
            using var rig = new Rig($"nivis-board?answerMs={answerMs}");
            rig.Nivis.GetInfo(rig.Job);
            rig.Wait(pauseMs);
            Assert.Equal(["AnswerTime"], Check(rig).Where(check => check.Passed != true).Select(check => check.Name));
        }
    }

    // A link test takes a late answer for lost, so nothing is known to be owed when the checks begin.
    [Theory]
    [InlineData(300)]
    [InlineData(400)]
    [InlineData(900)]
    public void It_fails_only_on_time_however_soon_the_checks_follow_a_link_test(int answerMs)
    {
        for (var pauseMs = 0; pauseMs <= answerMs; pauseMs += 20)
        {
            using var rig = new Rig($"nivis-board?answerMs={answerMs}");
            _ = LinkTester.Run(rig.Port, rig.Job, null, 20, 0).ToList();
            rig.Wait(pauseMs);
            Assert.Equal(["AnswerTime"], Check(rig).Where(check => check.Passed != true).Select(check => check.Name));
        }
    }

    [Theory]
    [InlineData(1100)]
    [InlineData(2100)]
    public void An_answer_that_comes_during_a_later_read_is_timed_from_its_own(int answerMs)
    {
        using var rig = new Rig($"nivis-board?answerMs={answerMs}");
        var checks = Check(rig).ToDictionary(check => check.Name);
        Assert.False(checks["AnswerTime"].Passed);
        Assert.Matches($@"took {answerMs / 100}\d\d ms", checks["AnswerTime"].Detail);
        Assert.True(checks["MessageIds"].Passed);
        Assert.NotEqual(false, checks["SilenceOnBadCrc"].Passed);
    }

    // Eight plain reads and two that need an escape come before the request with the bad CRC.
    [Theory]
    [InlineData(1, "AnswerTime, SilenceOnBadCrc")]
    [InlineData(10, "SilenceOnBadCrc")]
    public void A_board_that_falls_silent_earns_no_pass_by_its_silence(int answers, string notChecked)
    {
        using var rig = new Rig("nivis-board");
        rig.Nivis.Requests.OutwaitOldAnswers(rig.Job);
        var heard = 0;
        var job = new Job { Frames = line => rig.Fault("Silent", (heard += line.Contains(" RX ") ? 1 : 0) >= answers) };

        var checks = new NivisBoardChecks(rig.Port.Link, job, [1]).Run();
        Assert.Equal(
            notChecked,
            Values.Format(checks.Where(check => check.Passed is null).Select(check => check.Name))
        );
    }

    private static List<NivisBoardCheck> Check(Rig rig) => new NivisBoardChecks(rig.Port.Link, rig.Job, [1]).Run();
}
