namespace RadioTools.Nivis;

/// <summary>A request's id only counts the requests before it, so it is no part of what is asked.</summary>
internal sealed class NivisReplayRules : ReplayRules
{
    public override string ContentOf(RadioMessage request) =>
        request is NivisFrame frame
            ? $"{frame.Header} {frame.Type} {frame.Hex} {frame.Fault}"
            : base.ContentOf(request);

    public override bool Changes(RadioMessage request) =>
        request is NivisFrame frame && frame.Is(NivisCommands.PassThrough, NivisCommands.WriteData);

    public override int? IdOf(RadioMessage message) =>
        message is NivisFrame { Kind: not Kinds.Control } frame ? frame.MessageId : null;

    public override byte[] WithId(RadioMessage answer, int id)
    {
        var frame = (NivisFrame)answer;
        return NivisCodec.Wrap(frame.Header, frame.Type, id, frame.Data);
    }
}
