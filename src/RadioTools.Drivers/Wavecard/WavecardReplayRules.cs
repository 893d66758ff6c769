namespace RadioTools.Wavecard;

internal sealed class WavecardReplayRules : ReplayRules
{
    private const string Card = "the card";

    public override object DeviceOf(RadioMessage request) => (request as WavecardFrame)?.Address ?? Card;

    /// <summary>The table cannot tell a reading on the air from a write, so those just keep their order.</summary>
    public override bool Changes(RadioMessage request) =>
        request is WavecardFrame frame
        && WavecardCommands.Numbered(frame.Command) is { UsesRadio: false, Effect: not Effect.Reads };
}
