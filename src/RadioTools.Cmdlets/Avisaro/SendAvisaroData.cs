using RadioTools.Avisaro;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommunications.Send, "AvisaroData", SupportsShouldProcess = true, DefaultParameterSetName = "Data")]
[OutputType(typeof(AvisaroTransfer))]
public sealed class SendAvisaroData : AvisaroCmdlet
{
    private readonly Dictionary<(AvisaroClient, int), AvisaroSender?> _senders = [];
    private readonly Dictionary<AvisaroClient, List<byte>?> _files = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true, ParameterSetName = "Data")]
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true, ParameterSetName = "Text")]
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true, ParameterSetName = "Path")]
    [WholeNumber]
    public int Handle { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "DataToCard")]
    [Parameter(Mandatory = true, ParameterSetName = "TextToCard")]
    [Parameter(Mandatory = true, ParameterSetName = "PathToCard")]
    public string? RemotePath { get; set; }

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true, ParameterSetName = "Data")]
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true, ParameterSetName = "DataToCard")]
    [Alias("InputObject")]
    [AllowEmptyString]
    public object? Data { get; set; }

    [Parameter(ParameterSetName = "Data")]
    [Parameter(ParameterSetName = "DataToCard")]
    public SwitchParameter AsLines { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Text")]
    [Parameter(Mandatory = true, ParameterSetName = "TextToCard")]
    public string? Text { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Path")]
    [Parameter(Mandatory = true, ParameterSetName = "PathToCard")]
    public string? Path { get; set; }

    [Parameter(ParameterSetName = "Data")]
    [Parameter(ParameterSetName = "Text")]
    [Parameter(ParameterSetName = "Path")]
    public SwitchParameter NoCrc { get; set; }

    [Parameter(ParameterSetName = "Data")]
    [Parameter(ParameterSetName = "Text")]
    [Parameter(ParameterSetName = "Path")]
    public int PacketSize { get; set; } = AvisaroSender.DefaultPacketSize;

    private protected override bool TakesPipedValues => true;

    // Going on after a failure would leave a gap in the middle of a piped stream.
    private protected override bool IsFatal(RadioException error) =>
        MyInvocation.ExpectingInput && ParameterSetName is "Data" or "DataToCard";

    private protected override void Process(AvisaroClient client)
    {
        if (RemotePath is null)
        {
            SendToHandle(client);
        }
        else
        {
            GatherFile(client, AvisaroCard.CheckPath(RemotePath));
        }
    }

    /// <summary>A file goes out once it is whole, since its stop sequence depends on all its bytes.</summary>
    private void GatherFile(AvisaroClient client, string remotePath)
    {
        var data = Input.Unwrap(Data);
        var bytes = LocalPath(data) is { } path ? UserFiles.ReadBytes(path, AvisaroCard.LargestFile) : BytesOf(data);
        var file = _files.GetOrAdd(client, () =>
            ShouldProcess($"{remotePath} on {client.Link.Settings.Name}", "Make the file") ? [] : null
        );
        file?.AddRange(bytes);
    }

    private void SendFile(AvisaroClient client, byte[] data) =>
        Interruption.Watch(this, client.Link.Settings.Name, $"{RemotePath} may be incomplete on the card.", () =>
            WriteObject(new AvisaroCard(client).Write(Job, RemotePath!, data))
        );

    private string? LocalPath(object? data) =>
        (Path ?? (data as FileInfo)?.FullName) is { } path ? FullPath(path) : null;

    private void SendToHandle(AvisaroClient client)
    {
        if (SenderFor(client) is not { } sender)
        {
            return;
        }

        var data = Input.Unwrap(Data);
        try
        {
            if (LocalPath(data) is { } path)
            {
                sender.WriteFile(Job, path);
            }
            else
            {
                sender.Write(Job, BytesOf(data));
            }

            // A line from a live source must not wait for a packet to fill.
            if (AsLines)
            {
                sender.Flush(Job);
            }
        }
        catch (RadioException error)
        {
            _senders[(client, Handle)] = null;
            throw sender.Stopped(error);
        }
        catch (Exception error) when (Interruption.IsCtrlC(this, error))
        {
            var advice = $"{sender.Result.BytesSent} byte(s) were acknowledged, and one more packet may have gone.";
            Interruption.Warn(this, client.Link.Settings.Name, $"{advice} The peer has only part of the data.");
            throw;
        }
    }

    private protected override void Finish()
    {
        foreach (var file in _files.Where(file => file.Value is not null))
        {
            Guard(() => SendFile(file.Key, [.. file.Value!]));
        }

        foreach (var sender in _senders.Values.OfType<AvisaroSender>())
        {
            Guard(() =>
            {
                sender.Flush(Job);
                WriteObject(sender.Result);
            });
        }
    }

    /// <summary>Null once the user has declined, or the transfer has failed.</summary>
    private AvisaroSender? SenderFor(AvisaroClient client) => _senders.GetOrAdd((client, Handle), () =>
        {
            var sender = new AvisaroSender(client, Handle, !NoCrc, PacketSize);
            return ShouldProcess($"handle {Handle} of {client.Link.Settings.Name}", "Send data") ? sender : null;
        });

    private byte[] BytesOf(object? data)
    {
        if (AsLines)
        {
            var lines = Values.ToList(data).Select(line => Values.Format(line) + "\r\n");
            return Encoding.UTF8.GetBytes(string.Concat(lines));
        }

        const string Remedy = "To send a file, use -Path. To send text, use -Text, or -AsLines for lines.";
        return Input.Bytes((data as AvisaroData)?.Data ?? Data, Text, Remedy)!;
    }
}
