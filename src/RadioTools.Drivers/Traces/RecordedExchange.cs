namespace RadioTools;

/// <summary>How much of a recorded exchange a replay has spent.</summary>
internal enum ExchangeUse
{
    Unused,

    /// <summary>It answered a precaution. In the recording it may have been the user's own request.</summary>
    Borrowed,
    Used,
}

/// <param name="DelayMs">The time since its request.</param>
internal readonly record struct RecordedReply(RadioMessage Message, double DelayMs);

/// <summary>A request of a trace, and all that was received until the next one.</summary>
internal sealed class RecordedExchange(int index, RadioMessage request, ReplayRules rules)
{
    public int Index => index;

    public RadioMessage Request => request;

    public string Content { get; } = rules.ContentOf(request);

    public object? Device { get; } = rules.DeviceOf(request);

    public bool Changes { get; } = rules.Changes(request);

    public bool IsSequel => rules.IsSequel(request);

    public List<RecordedReply> Replies { get; } = [];

    /// <summary>The radio did not react, whatever else was heard meanwhile.</summary>
    public bool WasIgnored =>
        Replies.TrueForAll(reply =>
            reply.Message.Kind is Kinds.Received or Kinds.Alarm or Kinds.Unsolicited or Kinds.Noise
        );

    /// <summary>It drew a response, and nothing that belongs to other work.</summary>
    public bool IsPlainlyAnswered =>
        Replies.Exists(reply => reply.Message.Kind == Kinds.Response)
        && Replies.TrueForAll(reply => reply.Message.Kind is Kinds.Response or Kinds.Ack or Kinds.Confirmation);

    public ExchangeUse Use { get; set; }

    public bool SharesDeviceWith(RecordedExchange other) =>
        Device is null || other.Device is null || Device.Equals(other.Device);
}
