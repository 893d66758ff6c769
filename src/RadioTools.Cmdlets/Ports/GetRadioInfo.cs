namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Get, "RadioInfo")]
[OutputType(typeof(RadioInfo))]
public sealed class GetRadioInfo : ExchangeCmdlet
{
    private protected override void Process(RadioPort port) => WriteObject(port.Client.GetInfo(Job));
}
