namespace RadioTools.Avisaro;

/// <summary>Only the module acknowledges, and a CRC of zero means that there is none.</summary>
internal sealed class AvisaroCaptureRules : CaptureRules
{
    public override Way WayOf(RadioMessage message) =>
        message.Kind is Kinds.Ack or Kinds.Nack ? Way.Received : base.WayOf(message);

    public override bool IsChecked(byte[] frame) => frame is not [.., 0, 0];
}
