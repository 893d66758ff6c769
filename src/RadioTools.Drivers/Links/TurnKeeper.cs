namespace RadioTools;

/// <summary>Begins and ends a job's turn on a port. A turn starts with the link up and the right radio on it.</summary>
internal sealed class TurnKeeper(Link link, Turns turns, Connection connection, Cleanups cleanups)
{
    /// <param name="onlyListens">The turn sends nothing, so it needs the connection alone.</param>
    public Turn Begin(Job job, bool onlyListens)
    {
        var isOutermost = turns.Take(job.Token);
        try
        {
            if (isOutermost)
            {
                Prepare(job, onlyListens);
            }
            else if (link.Outages.IsDueFor(job))
            {
                link.Outages.Await(job);
            }

            link.ThrowIfDown();
            return new(this, job);
        }
        catch
        {
            Release();
            throw;
        }
    }

    private void Prepare(Job job, bool onlyListens)
    {
        link.Recorder.BeginTurn(job);
        link.Transport.OnUse();
        connection.LoseIfPeerSeemsDead();
        if (link.Outages.IsDueFor(job))
        {
            link.Outages.Await(job);
        }
        else if (link.State == LinkState.Lost)
        {
            connection.Reconnect(job.Token);
        }

        if (!onlyListens)
        {
            connection.OutwaitOldBytes(job);
            link.Receiver.StartListening();
            link.Identity.Confirm(job);
            link.Identity.WarnIfUnknown();
            cleanups.Run(job);
            link.Identity.LearnAhead(job);
        }

        link.Warnings.Flush(job);
    }

    private void End(Job job)
    {
        try
        {
            link.Recorder.Flush(job);
        }
        finally
        {
            Release();
        }
    }

    private void Release()
    {
        if (turns.IsOutermost)
        {
            link.Recorder.EndTurn();
        }

        turns.Release();
    }

    internal readonly struct Turn(TurnKeeper keeper, Job job) : IDisposable
    {
        public void Dispose() => keeper.End(job);
    }
}
