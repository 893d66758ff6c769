namespace RadioTools;

/// <summary>How work on many nodes reaches them: by what is quicker, all in one round, or one by one.</summary>
internal enum AskMethod
{
    Auto,
    Frc,
    Unicast,
}

/// <summary>One piece of work as its caller sees it: how to stop it, and where its reports go.</summary>
internal sealed record Job
{
    public static readonly Job None = new();

    public CancellationToken Token { get; init; }

    /// <summary>Replaces the protocol's wait for each answer.</summary>
    public int? TimeoutMs { get; init; }

    /// <summary>Replaces the port's count of repeats.</summary>
    public int? RetryCount { get; init; }

    public AskMethod Method { get; init; }

    /// <summary>One pass, with no second reading. What it changes is unverified.</summary>
    public bool SkipsVerify { get; init; }

    /// <summary>Where the work says when it expects to end. Null when nobody shows that.</summary>
    public Forecast? Forecast { get; init; }

    /// <summary>Receives a line for each frame. Null when nobody reads them.</summary>
    public Action<string>? Frames { get; init; }

    public Action<string>? Warnings { get; init; }

    /// <summary>Receives a status and a percentage, which is negative when the end is not known.</summary>
    public Action<string, int>? Progress { get; init; }

    /// <summary>Null for work that never waits for a lost link.</summary>
    public Patience? Patience { get; init; }

    /// <summary>Receives the status of such a wait, also where the progress of a step is hidden.</summary>
    public Action<string>? Waiting { get; init; }

    /// <summary>Receives one device's failure, so that the work can go on. Without it, the failure is thrown.</summary>
    public Action<RadioException>? Failures { get; init; }

    /// <summary>The same job with no reports, for work that must finish while the pipeline is stopping.</summary>
    public Job Quiet =>
        new()
        {
            Token = Token,
            Method = Method,
            Patience = Patience,
        };

    /// <summary>For a short exchange whose answer Ctrl+C must not lose.</summary>
    public Job Unstoppable => new() { Patience = Patience, Waiting = Waiting };

    public void Warn(string message) => Warnings?.Invoke(Printable.Escape(message));

    /// <summary>Work that counts its steps has several, and so waits for a lost link.</summary>
    public void Report(string status, long done = -1, long total = 0)
    {
        if (total > 1)
        {
            Patience?.HasSteps = true;
        }

        Progress?.Invoke(status, total > 0 ? (int)(done * 100 / total) : -1);
    }

    public void Fail(RadioException error) => (Failures ?? throw error)(error);

    /// <summary>Runs a step. A device's failure in it is reported, and the caller goes on.</summary>
    public void Attempt(Action step)
    {
        if (DeviceFailureOf(step) is { } error)
        {
            Fail(error);
        }
    }

    /// <summary>Works through the items; one device's failure is reported and does not end the sweep.</summary>
    public IEnumerable<TResult> Sweep<TItem, TResult>(
        IReadOnlyList<TItem> items,
        Func<TItem, string> describe,
        Func<TItem, IEnumerable<TResult>> work
    )
    {
        for (var i = 0; i < items.Count; i++)
        {
            Token.ThrowIfCancellationRequested();
            if (items.Count > 1)
            {
                Report(describe(items[i]), i, items.Count);
            }

            List<TResult> results = [];
            Attempt(() => results.AddRange(work(items[i])));

            foreach (var result in results)
            {
                yield return result;
            }
        }
    }

    /// <summary>False when the step timed out, and so may or may not have been carried out.</summary>
    public static bool IsAnswered(Action step) => TimeoutOf(step) is null;

    /// <summary>The timeout that ended a step, or null when it was answered.</summary>
    public static RadioException? TimeoutOf(Action step) =>
        Caught(step, error => error.ErrorId == RadioErrorId.Timeout);

    /// <summary>The device's refusal that ended a step, if any.</summary>
    public static RadioException? RejectionOf(Action step) =>
        Caught(step, error => error.ErrorId == RadioErrorId.DeviceRejected);

    /// <summary>The device's failure or refusal that ended a step, if any. A lost port still throws.</summary>
    public static RadioException? DeviceFailureOf(Action step) => Caught(step, error => error.IsDeviceFailure);

    /// <summary>The error of any kind that ended a step, or null when it succeeded.</summary>
    public static RadioException? ErrorOf(Action step) => Caught(step, _ => true);

    /// <summary>The result, or the type's default when the device failed or refused.</summary>
    public static T? OrDefault<T>(Func<T> read)
    {
        T? result = default;
        Succeeds(() => result = read());
        return result;
    }

    /// <summary>False when the device failed or refused; a lost port still throws.</summary>
    public static bool Succeeds(Action work) => DeviceFailureOf(work) is null;

    private static RadioException? Caught(Action step, Predicate<RadioException> isExpected)
    {
        try
        {
            step();
            return null;
        }
        catch (RadioException error) when (isExpected(error))
        {
            return error;
        }
    }
}
