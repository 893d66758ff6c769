using RadioTools.Avisaro;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommunications.Receive, "AvisaroData")]
[OutputType(typeof(AvisaroData), typeof(FileInfo))]
public sealed class ReceiveAvisaroData : AvisaroCmdlet
{
    private const int QuietMs = 1000;

    private bool _isPathTaken;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [WholeNumber]
    public int Handle { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public string? Path { get; set; }

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    public long? Count { get; set; }

    [Parameter]
    public SwitchParameter Wait { get; set; }

    private protected override void Process(AvisaroClient client)
    {
        var quietMs = Job.TimeoutMs ?? (Wait ? int.MaxValue : QuietMs);
        var parts = new AvisaroSockets(client).Receive(Job, Handle, quietMs, Count);
        if (Path is null)
        {
            WriteAll(parts);
        }
        else
        {
            Save(parts, FullPath(Path), client.Link.Settings.Name);
        }
    }

    private void Save(IEnumerable<AvisaroData> parts, string path, string port)
    {
        if (_isPathTaken)
        {
            var cause = $"A file holds one stream, so handle {Handle} of {port} was not read.";
            throw RadioException.Argument($"{cause} Give each handle a -Path of its own.");
        }

        _isPathTaken = true;
        var download = new AvisaroDownload(path);
        try
        {
            download.Save(Job, parts);
        }
        catch (Exception error) when (Interruption.IsCtrlC(this, error))
        {
            Interruption.Warn(this, port, download.Outcome);
            throw;
        }

        WriteObject(new FileInfo(path));
    }
}
