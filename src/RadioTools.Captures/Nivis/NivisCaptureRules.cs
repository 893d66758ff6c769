namespace RadioTools.Nivis;

/// <summary>Both sides of a Nivis link make requests, and the modem is the master of its bus.</summary>
internal sealed class NivisCaptureRules : CaptureRules
{
    public override Way MosiWay => Way.Received;

    public override bool HostPlaysEitherPart => true;

    /// <summary>Only the modem polls, and only the host asks for a value of the API.</summary>
    public override Way WayOf(RadioMessage message) =>
        message switch
        {
            { Kind: Kinds.Control } => Way.Received,
            NivisFrame { Class: NivisCommands.Api, IsResponse: true } => Way.Received,
            NivisFrame { Class: NivisCommands.Api, Data.Length: 0 } => Way.Sent,
            _ => Way.Unknown,
        };
}
