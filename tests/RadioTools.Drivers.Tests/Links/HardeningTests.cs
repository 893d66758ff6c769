namespace RadioTools.Tests;

/// <summary>Short forms of the soak and the fuzzer. The benchmarks run the long ones.</summary>
public class HardeningTests
{
    public static TheoryData<string> Simulators => [.. Soak.Simulators];

    public static TheoryData<string> Parsers => [.. Fuzzer.Targets];

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_soak_gives_no_wrong_reply_and_repeats_no_write(string simulator)
    {
        var result = Soak.Run(simulator, 5000, seed: 1);
        Assert.Equal((0, 0), (result.Wrong, result.RepeatedWrites));
        Assert.InRange(result.Failed, 0, 750);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_soak_behind_an_echo_and_old_answers_is_as_right(string simulator)
    {
        var result = Soak.Run(simulator, 5000, seed: 1, hasBadAdapter: true);
        Assert.Equal((0, 0), (result.Wrong, result.RepeatedWrites));
        Assert.InRange(result.Failed, 0, 750);
    }

    // CDC has no checksum, so it is held to the other faults only.
    [Fact]
    public void A_soak_over_cdc_is_right_while_no_byte_is_corrupted()
    {
        var result = Soak.Run("dpa?variant=cdc", 100_000, seed: 1, corrupt: 0);
        Assert.Equal((0, 0), (result.Wrong, result.RepeatedWrites));
    }

    [Theory]
    [MemberData(nameof(Parsers))]
    public void A_parser_takes_or_refuses_any_mutation(string parser) =>
        Assert.InRange(Fuzzer.Run(parser, 2000, seed: 1), 1, 2000);
}
