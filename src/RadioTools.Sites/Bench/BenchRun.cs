namespace RadioTools;

/// <summary>Runs sockets side by side. Each waits for a unit, works on it, and waits for it to leave.</summary>
internal sealed class BenchRun(BenchVisit visit, BenchTally tally)
{
    private const int PollMs = 200;

    /// <summary>One answer can be from just before a unit was moved. Two show that another unit is there.</summary>
    private const int AnswersOfDuplicate = 2;

    /// <summary>Why the bench stopped before its time.</summary>
    public RadioException? Failure { get; private set; }

    public IEnumerable<BenchEvent> Run(Job job, IReadOnlyList<BenchSocket> sockets) =>
        Workers.Run<BenchSocket, BenchEvent>(job, sockets, sockets.Count, Serve);

    /// <summary>Each socket has one unit, which is there from the start and leaves as soon as it is done.</summary>
    public IEnumerable<BenchEvent> Rehearse(Job job, IReadOnlyList<BenchSocket> sockets) =>
        Workers.Run<BenchSocket, BenchEvent>(job, sockets, 1, ServeOnce);

    private static void Pause(Job job)
    {
        job.Token.WaitHandle.WaitOne(PollMs);
        job.Token.ThrowIfCancellationRequested();
    }

    /// <summary>Waiting does not mend these, as it does a port or a unit that is not there yet.</summary>
    private static bool NeedsTheUser(RadioException error) =>
        error.ErrorId is RadioErrorId.PortBusy or RadioErrorId.PortAccessDenied or RadioErrorId.Unsupported;

    private static string Describe(RadioException obstacle) =>
        obstacle.ErrorId switch
        {
            _ when obstacle.IsDeviceFailure => "nothing answers",
            _ when NeedsTheUser(obstacle) => "the port cannot be opened",
            _ => "the port is not there",
        };

    private void Serve(BenchSocket socket, Job job, Action<BenchEvent> report)
    {
        using (socket)
        {
            while (AwaitUnit(socket, job, report))
            {
                Work(socket, job, report);
                while (!tally.IsOver && !socket.HasUnitLeft(job))
                {
                    Pause(job);
                }

                tally.Release(socket);
                socket.Dispose();
            }
        }
    }

    private void ServeOnce(BenchSocket socket, Job job, Action<BenchEvent> report)
    {
        using (socket)
        {
            if (tally.IsOver)
            {
                return;
            }

            if (!socket.HasUnit(job))
            {
                job.Warn($"A bench would go on waiting for this unit. {socket.Obstacle!.Message}");
                return;
            }

            Work(socket, job, report);
            tally.Release(socket);
        }
    }

    private bool AwaitUnit(BenchSocket socket, Job job, Action<BenchEvent> report)
    {
        var told = new HashSet<string>();
        while (!tally.IsOver)
        {
            if (socket.HasUnit(job))
            {
                return true;
            }

            var why = Describe(socket.Obstacle!);
            if (told.Add(why))
            {
                report(new(socket.Name, BenchState.Waiting, why));
                if (NeedsTheUser(socket.Obstacle!))
                {
                    job.Warn(socket.Obstacle!.Message);
                }
            }

            Pause(job);
        }

        return false;
    }

    private void Work(BenchSocket socket, Job job, Action<BenchEvent> report)
    {
        var duplicate = HoldOrFindDuplicate(socket, job);
        if (!tally.TryStart())
        {
            return;
        }

        report(new(socket.Name, BenchState.Working, socket.Identity ?? "a unit with no identity"));
        var outcome = visit.Run(job, socket, duplicate, Stop);
        tally.Finished();
        report(outcome);
    }

    /// <summary>Waits until the socket that a unit was moved from has noticed that it left.</summary>
    /// <returns>The other socket's name, if a second unit with that identity keeps answering there.</returns>
    private string? HoldOrFindDuplicate(BenchSocket socket, Job job)
    {
        var answersBefore = new Dictionary<BenchSocket, int>();
        while (tally.Hold(socket) is { } other && !tally.IsOver)
        {
            if (!answersBefore.TryGetValue(other, out var before))
            {
                answersBefore[other] = other.Answers;
            }
            else if (other.Answers >= before + AnswersOfDuplicate)
            {
                return other.Name;
            }

            Pause(job);
        }

        return null;
    }

    private void Stop(RadioException failure)
    {
        Failure ??= failure;
        tally.Stop();
    }
}
