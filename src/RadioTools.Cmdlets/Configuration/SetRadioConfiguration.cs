namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Set, "RadioConfiguration", SupportsShouldProcess = true, DefaultParameterSetName = "Setting")]
[OutputType(typeof(RadioSettingChange))]
public sealed class SetRadioConfiguration : DesiredStateCmdlet
{
    private readonly List<(RadioPort Port, DeviceRef Device)> _devices = [];
    private readonly HashSet<DeviceTask> _shown = [];
    private readonly HashSet<RadioException> _reported = [];

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter SkipVerify { get; set; }

    private protected override bool GathersNodes => true;

    // Piped nodes are gathered first, because a change of channel must know them all.
    private protected override void Process(RadioPort port) =>
        _devices.AddRange(DevicesOn(port).Select(device => (port, device)));

    private protected override void Finish()
    {
        foreach (var kind in _devices.GroupBy(item => (item.Port, item.Device.Address is null), item => item.Device))
        {
            var devices = kind.GroupBy(device => device.Place).Select(same => same.First());
            Guard(() => Apply(kind.Key.Port, Admitted(kind.Key.Port, devices)));
        }
    }

    private static string Describe(RadioPort port, List<DeviceRef> devices) =>
        devices switch
        {
            [{ Node: null, Address: null }] => port.Name,
            [{ Address: not null }, ..] => $"{port.Name}, {Values.Shorten(Values.Format(devices))}",
            _ => $"{port.Name}, node {Values.Shorten(Values.Format(devices.Select(device => device.Node)))}",
        };

    private static string AdviceAfterStop(RadioPort port, DesiredState wanted, bool isDryRun)
    {
        if (isDryRun)
        {
            return "Nothing was written.";
        }

        var mayMove = wanted.Values.Exists(value => port.Client.Settings.MovesNetwork(value.Setting));
        var move = mayMove ? " A channel move that has begun is finished in the background." : "";
        return $"Devices that were not shown may be changed, wholly or in part. Run it again to finish.{move}";
    }

    private void Apply(RadioPort port, List<DeviceRef> devices)
    {
        if (devices.Count == 0)
        {
            return;
        }

        var wanted = Wanted(port.Family, devices[0]);
        var work = $"Set {wanted.Values.Count} setting(s) of {Describe(port, devices)}";
        if (!ShouldRunOrPlan($"{work}, where they differ.", $"{work}?", out var isDryRun))
        {
            return;
        }

        var tasks = devices.ConvertAll(device => new DeviceTask(device with { Name = port.Name }, wanted));
        var done = new HashSet<DeviceTask>();
        void Count(DeviceTask task)
        {
            if (done.Add(task) && tasks.Count > 1)
            {
                Job.Report($"{done.Count} of {tasks.Count} device(s)", done.Count, tasks.Count);
            }
        }

        var configurator = new Configurator(port, Job with { SkipsVerify = SkipVerify })
        {
            IsDryRun = isDryRun,
            MayStrand = Force,
            MayStopAtFailure = StopsAtFirstError,
            Waits = Count,
        };
        void Finished(DeviceTask task)
        {
            Count(task);
            Show(task, tasks);
        }

        var advice = AdviceAfterStop(port, wanted, isDryRun);
        Interruption.Watch(this, port.Name, advice, () => configurator.Set(tasks, Finished));
        if (configurator.EstimatedMs is { } ms)
        {
            TellEstimate(port.Name, ms);
        }
    }

    private void Show(DeviceTask task, List<DeviceTask> all)
    {
        _shown.Add(task);
        if (task.Error is not null && StopsAtFirstError)
        {
            // The error ends the run, and what has been written to other devices must not go untold.
            var untold = all.Where(other => !_shown.Contains(other)).SelectMany(other => other.Changes);
            WriteAll(untold.Where(change => change.Status is Statuses.Changed or Statuses.Unverified));
        }

        WriteAll(task.Changes.Where(change => change.Status != Statuses.Unchanged));

        // A move that is refused gives all its devices the same error.
        if (task.Error is not null && _reported.Add(task.Error))
        {
            var isShared = all.Count(other => other.Error == task.Error) > 1;
            Report(isShared ? task.Error : task.Error.About(new(task.Node, task.Device.Address)));
        }
    }
}
