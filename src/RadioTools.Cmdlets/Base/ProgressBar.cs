namespace RadioTools.Cmdlets;

/// <summary>A cmdlet's progress. Drawing a bar costs more than an exchange, so counted steps are thinned out.</summary>
internal sealed class ProgressBar(PSCmdlet cmdlet)
{
    private const int GapMs = 100;

    private int? _shownAt;

    /// <param name="percent">Negative when the end is not known.</param>
    /// <param name="msLeft">Null when the work has not said.</param>
    public void Show(string status, int percent, double? msLeft = null)
    {
        if (percent >= 0 && Environment.TickCount - _shownAt < GapMs)
        {
            return;
        }

        _shownAt = Environment.TickCount;
        var record = Record(Printable.Escape(status));
        record.PercentComplete = Math.Min(100, percent);
        record.SecondsRemaining = msLeft is { } ms ? (int)Math.Ceiling(ms / 1000) : -1;
        cmdlet.WriteProgress(record);
    }

    public void Complete()
    {
        var record = Record("Done");
        record.RecordType = ProgressRecordType.Completed;
        cmdlet.WriteProgress(record);
    }

    private ProgressRecord Record(string status) =>
        new(cmdlet.GetHashCode() & int.MaxValue, cmdlet.MyInvocation.MyCommand.Name, status);
}
