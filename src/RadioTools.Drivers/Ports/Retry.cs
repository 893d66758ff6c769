namespace RadioTools;

/// <summary>Plain retries, for a step that its caller knows to be safe to repeat.</summary>
internal static class Retry
{
    /// <summary>Enough for a job to get through a lossy mesh.</summary>
    public const int MostTries = 12;

    /// <summary>Repeats a step while it times out, and throws the last timeout. Any other error is final.</summary>
    public static T OnTimeout<T>(Func<T> step, int tries = MostTries)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return step();
            }
            catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout && attempt < tries)
            {
                // The request or its answer was lost, so the step runs again.
            }
        }
    }

    public static void OnTimeout(Action step, int tries = MostTries) =>
        OnTimeout(
            () =>
            {
                step();
                return true;
            },
            tries
        );
}
