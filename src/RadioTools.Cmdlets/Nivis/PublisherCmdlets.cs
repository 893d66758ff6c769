using RadioTools.Nivis;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsData.Import, "NivisPublisher")]
[OutputType(typeof(NivisPublisherRow))]
public sealed class ImportNivisPublisher : RadioCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    private protected override void Process()
    {
        var rows = PublisherFile.Import(FullPath(Path));
        if (rows.Count == 0)
        {
            Job.Warn($"{Path} names no device.");
        }

        WriteAll(rows);
    }
}

[Cmdlet(VerbsData.Export, "NivisPublisher", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportNivisPublisher : RadioCmdlet
{
    private IReadOnlyList<ErrorRecord> _upstream = [];

    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject[] InputObject { get; set; } = [];

    private PublisherWriter Writer => field ??= new(Job);

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _upstream = WatchUpstream();
    }

    private protected override void Process()
    {
        foreach (var row in InputObject)
        {
            Writer.Add(CellsOf(row));
        }
    }

    private protected override void Finish()
    {
        if (_upstream.Count > 0)
        {
            throw RadioException.Argument(
                "A command before this one failed, so rows may be missing. No file was written."
            );
        }

        var path = FullPath(Path);
        var lines = Writer.ToLines();
        UserFiles.CheckWritable(path);
        var old = new OldFile(path, PublisherFile.Kind);
        var items = PublisherFile.ItemsIn(lines) ?? [];
        if (ShouldProcess(path, "Write the publisher file"))
        {
            old.Replace(Job, string.Join("\n", lines.Select(line => line.Text)), items);
            WriteObject(new FileInfo(path));
        }
        else if (IsWhatIf)
        {
            old.WarnOfLoss(Job, items);
        }
    }

    private static Arguments CellsOf(PSObject row)
    {
        if (Input.Base(row) is IDictionary table)
        {
            return Input.Named(table)!;
        }

        var cells = new Arguments();
        foreach (
            var property in row.Properties.Where(property => !PipedInput.RemotingProperties.Contains(property.Name))
        )
        {
            cells[property.Name] = Input.Base(property.Value);
        }

        return cells;
    }
}
