namespace RadioTools;

/// <summary>Plain retries, for a step that its caller knows to be safe to repeat.</summary>
internal static class Retry
{
    /// <summary>Enough for a job to get through a lossy mesh.</summary>
    public const int MostTries = 12;

    /// <summary>Repeats a step while its error allows that. Both are told the number of the attempt, from 1.</summary>
    public static T While<T>(Func<RadioException, int, bool> mayRepeat, Func<int, T> step)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return step(attempt);
            }
            catch (RadioException error) when (mayRepeat(error, attempt))
            {
                // The request or its answer was lost, so the step runs again.
            }
        }
    }

    /// <summary>Repeats a step while it times out, and throws the last timeout. Any other error is final.</summary>
    public static T OnTimeout<T>(Func<T> step, int tries = MostTries) =>
        While((error, attempt) => error.ErrorId == RadioErrorId.Timeout && attempt < tries, _ => step());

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
