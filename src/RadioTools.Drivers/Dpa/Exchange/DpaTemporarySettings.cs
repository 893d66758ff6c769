namespace RadioTools.Dpa;

/// <summary>Parameters in the coordinator's RAM that a job changes for itself, and puts back however it ends.</summary>
internal sealed class DpaTemporarySettings(DpaClient client, Job job, string purpose) : IDisposable
{
    private readonly List<DpaDraft> _undo = [];

    public void SetFrcParameters(int value) => Replace(DpaPeripheral.FRC, "SetParams", [(byte)value]);

    public void SetDpaParameter(int value) => Replace(DpaPeripheral.Coordinator, "SetDpaParams", [(byte)value]);

    public void SetAutomaticHops() => Replace(DpaPeripheral.Coordinator, "SetHops", [0xFF, 0xFF]);

    public void Dispose()
    {
        foreach (var draft in _undo)
        {
            var what = $"put {draft.Rows[0].FullName} back after {purpose}";
            client.Link.CleanUp(job.Quiet, what, cleanup => Retry.OnTimeout(() => client.Send(cleanup, draft)));
        }
    }

    /// <summary>Only the reply tells the old value, so this short exchange is not interrupted.</summary>
    private void Replace(DpaPeripheral peripheral, string command, byte[] value)
    {
        job.Token.ThrowIfCancellationRequested();
        var draft = DpaDraft.Create(DpaAddress.Coordinator, peripheral, command, value);
        var tries = 0;
        var old = Retry.OnTimeout(() =>
        {
            tries++;
            return client.Send(Job.None, draft).Data;
        });
        if (old.Length == value.Length && !old.SameAs(value))
        {
            _undo.Add(draft with { Number = draft.Rows[0].Number, Data = old });
        }
        else if (tries > 1)
        {
            job.Warn(
                $"An answer to {draft.Rows[0].FullName} was lost, and the old value with it. "
                    + "If you had set one, set it again."
            );
        }
    }
}
