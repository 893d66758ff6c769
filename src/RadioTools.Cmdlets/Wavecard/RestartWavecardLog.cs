using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsLifecycle.Restart, "WavecardLog", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.High)]
[OutputType(typeof(WavecardLogRestart))]
public sealed class RestartWavecardLog : WavecardModuleCmdlet
{
    [Parameter]
    [ValidateSet(MeterSettings.Periodic, MeterSettings.Weekly, MeterSettings.Monthly)]
    public string? LogMode { get; set; }

    private protected override void Process(WavecardClient client, string address, List<string> via)
    {
        if (ShouldProcess(address, "Erase the log, and start a new one"))
        {
            var advice = $"The log of {address} may be erased, or not running. Check its LogMode, or run this again.";
            var restarter = new MeterLogRestarter(new(client, address, via), Job);
            Interruption.Watch(this, client.Link.Settings.Name, advice, () => WriteObject(restarter.Restart(LogMode)));
        }
    }
}
