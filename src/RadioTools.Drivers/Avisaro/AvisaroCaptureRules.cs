namespace RadioTools.Avisaro;

/// <summary>Only the module acknowledges.</summary>
internal sealed class AvisaroCaptureRules : CaptureRules
{
    public override Way WayOf(RadioMessage message) =>
        message.Kind is Kinds.Ack or Kinds.Nack ? Way.Received : base.WayOf(message);
}
