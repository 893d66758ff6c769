namespace RadioTools.Cmdlets;

[Cmdlet(VerbsData.ConvertTo, "RadioFrame")]
[OutputType(typeof(RadioMessage))]
public sealed class ConvertToRadioFrame : FrameCmdlet
{
    private protected override void Convert(byte[] bytes) => Write(Converter.Encode(bytes));

    private protected override void Convert(RadioMessage message) => Write(Converter.Encode(message));

    private void Write(RadioMessage message) => WriteAs("RadioTools.EncodedFrame", message);
}
