namespace RadioTools.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "RadioConfiguration", DefaultParameterSetName = "Setting")]
[OutputType(typeof(RadioSettingDrift), typeof(bool))]
public sealed class TestRadioConfiguration : DesiredStateCmdlet
{
    private NodeGatherer? _gatherer;
    private int _tested;
    private int _conforming;

    [Parameter]
    public SwitchParameter IncludeEqual { get; set; }

    [Parameter]
    public SwitchParameter Quiet { get; set; }

    private protected override IdentityProof Proof => IdentityProof.Answered;

    private protected override bool GathersNodes => true;

    private protected override void Process(RadioPort port)
    {
        var devices = DevicesOn(port);
        _tested += devices.Count;
        _gatherer ??= new((at, nodes) => Guard(() => Test(at, Admitted(at, nodes))));
        _gatherer.Add(port, devices, mayWait: Job.Method != AskMethod.Unicast);
    }

    private protected override void Finish()
    {
        _gatherer?.Flush();
        if (Quiet)
        {
            WriteObject(_tested > 0 && _conforming == _tested && !HasFailed);
        }
    }

    private void Test(RadioPort port, List<DeviceRef> devices)
    {
        if (devices.Count == 0)
        {
            return;
        }

        var wanted = Wanted(port.Family, devices[0]);
        var configurator = new Configurator(port, Job);
        configurator.ReadAhead(devices.Select(device => new DeviceTask(device, wanted)));
        ForEach(devices, device =>
        {
            var results = configurator.Test(device, wanted);
            _conforming += results.Count > 0 && results.TrueForAll(result => result.Status == Statuses.Equal) ? 1 : 0;
            if (!Quiet)
            {
                WriteAll(results.Where(result => IncludeEqual || result.Status != Statuses.Equal));
            }
        });
    }
}
