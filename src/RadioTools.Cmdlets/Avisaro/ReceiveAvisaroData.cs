using RadioTools.Avisaro;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommunications.Receive, "AvisaroData", DefaultParameterSetName = "Handle")]
[OutputType(typeof(AvisaroData), typeof(FileInfo))]
public sealed class ReceiveAvisaroData : AvisaroCmdlet
{
    private const int QuietMs = 1000;

    private bool _isPathTaken;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true, ParameterSetName = "Handle")]
    [WholeNumber]
    public int Handle { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Card")]
    public string? RemotePath { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public string? Path { get; set; }

    [Parameter(ParameterSetName = "Handle")]
    [ValidateRange(1, long.MaxValue)]
    public long? Count { get; set; }

    [Parameter(ParameterSetName = "Handle")]
    public SwitchParameter Wait { get; set; }

    private protected override void Process(AvisaroClient client)
    {
        if (Path is null)
        {
            WriteAll(Parts(client));
        }
        else
        {
            Save(client, FullPath(Path), client.Link.Settings.Name);
        }
    }

    private IEnumerable<AvisaroData> Parts(AvisaroClient client)
    {
        var quietMs = Job.TimeoutMs ?? (Wait ? int.MaxValue : QuietMs);
        return RemotePath is null
            ? new AvisaroSockets(client).Receive(Job, Handle, quietMs, Count)
            : [new AvisaroCard(client).Read(Job, RemotePath)];
    }

    private void Save(AvisaroClient client, string path, string port)
    {
        if (_isPathTaken)
        {
            var cause = $"A file holds one stream, so {RemotePath ?? $"handle {Handle}"} of {port} was not read.";
            throw RadioException.Argument($"{cause} Give each handle a -Path of its own.");
        }

        _isPathTaken = true;
        var download = new AvisaroDownload(path);
        try
        {
            if (RemotePath is not null || AvisaroTextCommands.IsFileHandle(Handle))
            {
                download.SaveWhole(Job, () => [.. Parts(client).SelectMany(part => part.Data)]);
            }
            else
            {
                download.Save(Job, Parts(client));
            }
        }
        catch (Exception error) when (Interruption.IsCtrlC(this, error))
        {
            Interruption.Warn(this, port, download.Outcome);
            throw;
        }

        WarnIfShort(download, path);
        WriteObject(new FileInfo(path));
    }

    private void WarnIfShort(AvisaroDownload download, string path)
    {
        if (download.BytesSaved < Count)
        {
            WriteWarning($"{path} has only {download.BytesSaved} of the {Count} byte(s) that -Count names.");
        }
        else if (RemotePath is null && Count is null && AvisaroTextCommands.IsFileHandle(Handle))
        {
            WriteWarning($"A handle does not tell its file's size, so {path} may lack bytes. -RemotePath checks that.");
        }
    }
}
