namespace RadioTools.Cmdlets;

/// <summary>The errors that our cmdlets write while a cmdlet further down their pipeline waits for input.</summary>
internal sealed class UpstreamErrors : IDisposable
{
    private readonly Session _session = Session.Current;
    private readonly Cmdlet _watcher;

    public UpstreamErrors(Cmdlet watcher)
    {
        _watcher = watcher;
        _session.Failed += Note;
    }

    public List<ErrorRecord> Records { get; } = [];

    public void Dispose() => _session.Failed -= Note;

    private void Note(Cmdlet source, ErrorRecord record)
    {
        if (source != _watcher)
        {
            Records.Add(record);
        }
    }
}
