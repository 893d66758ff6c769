namespace RadioTools.Avisaro;

internal sealed class AvisaroReplayRules : ReplayRules
{
    /// <summary>The delay of a CONNECT is our own choice, and some traces have none.</summary>
    public override string ContentOf(RadioMessage request) =>
        request is AvisaroText line && AvisaroTextCommands.VerbOf(line.Text) == "CONNECT"
            ? line.Text.Replace($" {AvisaroSockets.GatherMs} WAIT", " WAIT")
            : base.ContentOf(request);
}
