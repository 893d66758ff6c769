using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsData.Backup, "DpaNetwork", SupportsShouldProcess = true)]
[OutputType(typeof(DpaBackupEntry))]
public sealed class BackupDpaNetwork : DpaCollectingCmdlet
{
    private bool _isWritten;

    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ValidateNotNullOrEmpty]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    private protected override int[]? Nodes => Node;

    private protected override void Collect(DpaClient client, List<int>? nodes)
    {
        if (_isWritten)
        {
            throw RadioException.Argument(
                "A backup holds one network. Give each port a -Path of its own, and choose nodes with -Node."
            );
        }

        _isWritten = true;
        if (ShouldProcess(FullPath(Path), $"Back up {client.Link.Settings.Name}"))
        {
            WriteAll(new DpaBackup(client).Save(Job, FullPath(Path), nodes));
        }
        else if (IsWhatIf)
        {
            new DpaBackup(client).WarnOfLoss(Job, FullPath(Path), nodes);
        }
    }
}

[Cmdlet(VerbsData.Restore, "DpaNetwork", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.High)]
[OutputType(typeof(DpaBackupEntry))]
public sealed class RestoreDpaNetwork : DpaCollectingCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ValidateNotNullOrEmpty]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override int[]? Nodes => Node;

    private protected override void Collect(DpaClient client, List<int>? nodes)
    {
        bool IsConfirmed(DpaDeviceBackup device) =>
            ShouldProcess(Target(client, device.Node), $"Replace its network data with that of {device.ModuleId}");

        var restore = new DpaRestore(client);
        var devices = restore.Check(Job, FullPath(Path), nodes, Force);
        var confirmed = devices.FindAll(IsConfirmed);
        const string Advice = "A device that was not shown may be restored in part, or not at all. Restore it again.";
        WarnIfStopped(client, Advice, () => WriteAll(restore.Restore(Job, FullPath(Path), confirmed)));
    }
}
