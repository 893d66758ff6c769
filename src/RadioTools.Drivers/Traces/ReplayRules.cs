namespace RadioTools;

/// <summary>What a replay must know of a family's requests, to find the recorded one that answers.</summary>
internal class ReplayRules
{
    public static readonly ReplayRules Plain = new();

    /// <summary>Equal for two requests that ask the same.</summary>
    public virtual string ContentOf(RadioMessage request) => HexText.Format(request.MaskedBytes);

    /// <summary>The device that a request is about. Null when it may be about any.</summary>
    public virtual object? DeviceOf(RadioMessage request) => null;

    /// <summary>True when its device may answer differently afterwards.</summary>
    public virtual bool Changes(RadioMessage request) => false;

    /// <summary>True when it fetches the rest of the answer before it.</summary>
    public virtual bool IsSequel(RadioMessage request) => false;

    /// <summary>True when its answer tells what it replaced, and so holds only at its own place in a trace.</summary>
    public virtual bool TellsOldValue(RadioMessage request) => false;

    /// <summary>The id that an answer repeats, in a family that numbers its requests.</summary>
    public virtual int? IdOf(RadioMessage message) => null;

    /// <summary>The frame of an answer, under another id.</summary>
    public virtual byte[] WithId(RadioMessage answer, int id) => answer.Bytes;
}
