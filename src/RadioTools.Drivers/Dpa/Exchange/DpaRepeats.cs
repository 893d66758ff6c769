namespace RadioTools.Dpa;

/// <summary>For the steps of a job that knows them to be repeatable, although their commands alone are not.</summary>
internal static class DpaRepeats
{
    public const int MostTries = 12;

    /// <summary>Repeats a step while its frames get lost. A refusal is final.</summary>
    public static T Insist<T>(Func<T> step)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return step();
            }
            catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout && attempt < MostTries)
            {
                // The next try tells more.
            }
        }
    }

    /// <summary>False when the step got no answer, and so may or may not have been carried out.</summary>
    public static bool IsAnswered(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
        {
            return false;
        }
    }
}
