namespace RadioTools.Cmdlets;

/// <summary>For work that Ctrl+C leaves half done: what state that is, and what to do next.</summary>
internal static class Interruption
{
    /// <summary>Says nothing where an error ends the pipeline, since that has its own words.</summary>
    /// <param name="port">Null for work on several ports.</param>
    public static void Watch(PSCmdlet cmdlet, string? port, string advice, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (IsCtrlC(cmdlet, error))
        {
            Warn(cmdlet, port, advice);
            throw;
        }
    }

    public static bool IsCtrlC(PSCmdlet cmdlet, Exception error) =>
        error is OperationCanceledException || (error is PipelineStoppedException && cmdlet.Stopping);

    /// <summary>A stopping pipeline takes no more warnings, but its host does.</summary>
    public static void Warn(PSCmdlet cmdlet, string? port, string advice)
    {
        var place = port is null ? "" : $"{port}: ";
        cmdlet.Host.UI.WriteWarningLine($"{place}{cmdlet.MyInvocation.MyCommand.Name} was stopped. {advice}");
    }
}
