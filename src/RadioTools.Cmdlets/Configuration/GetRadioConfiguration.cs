namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Get, "RadioConfiguration", SupportsShouldProcess = true)]
[OutputType(typeof(RadioSetting))]
public sealed class GetRadioConfiguration : SettingCmdlet
{
    private NodeGatherer? _gatherer;
    private int _saved;

    [Parameter(Position = 0)]
    [ArgumentCompleter(typeof(SettingCompleter))]
    public string[]? Name { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Path { get; set; }

    private protected override void Process(RadioPort port)
    {
        _gatherer ??= new((at, nodes) => Guard(() => Read(at, nodes)));
        var mayWait = Path is null && Job.Method != AskMethod.Unicast;
        _gatherer.Add(port, DevicesOn(port), mayWait);
    }

    private protected override void Finish() => _gatherer?.Flush();

    private void Read(RadioPort port, List<DeviceRef> devices)
    {
        var path = Path is null ? null : FullPath(Path);
        if (path is not null && (_saved += devices.Count) > 1)
        {
            throw RadioException.Argument(
                "A profile holds the settings of one radio. Save each to a -Path of its own."
            );
        }

        if (path is not null)
        {
            Profiles.CheckExtension(path);
        }

        var configurator = new Configurator(port, Job);
        configurator.ReadAhead(devices.Select(device => device.Node), Name);
        ForEach(devices, device =>
        {
            var settings = configurator.Get(device, Name);
            if (path is not null && (ShouldProcess(path, "Save the profile") || IsWhatIf))
            {
                new Profiles(Input.PowerShellData).Save(Job, path, port.Family, settings, IsWhatIf);
            }

            WriteAll(settings);
        });
    }
}
