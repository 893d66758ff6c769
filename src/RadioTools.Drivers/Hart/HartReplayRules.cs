namespace RadioTools.Hart;

/// <summary>A sequence number only counts the requests before it, so it is no part of what is asked.</summary>
internal sealed class HartReplayRules : ReplayRules
{
    public override string ContentOf(RadioMessage request) =>
        IdOf(request) is null ? base.ContentOf(request) : HexText.Format(WithId(request, 0));

    /// <summary>A publication has a sequence of its own.</summary>
    public override int? IdOf(RadioMessage message) =>
        message is HartFrame { MessageType: not HartCodec.Publication } frame ? frame.Sequence : null;

    public override byte[] WithId(RadioMessage answer, int id)
    {
        var bytes = answer.Bytes.Slice(0);
        id.ToBigEndian(2).CopyTo(bytes, HartCodec.SequenceAt);
        return bytes;
    }
}
