namespace RadioTools;

internal enum CheckOutcome
{
    /// <summary>Not asked for, not applicable, or not readable. It never counts as passed.</summary>
    NotChecked,
    Passed,
    Failed,
}

/// <summary>One check of one radio.</summary>
/// <param name="Message">Why it failed, or why it was not checked.</param>
internal sealed record AcceptanceCheck(string Name, CheckOutcome Outcome, string Message, TimeSpan Duration = default)
{
    /// <summary>It was not checked, though the user may believe that it was.</summary>
    public bool IsGap { get; init; }

    /// <summary>It follows from another check of the same radio, and so is no finding of its own.</summary>
    public bool IsDerived { get; init; }

    /// <summary>How a node was asked. Null for any other radio, and where nothing was asked.</summary>
    public AskMethod? Method { get; init; }
}

/// <summary>The checks that code refers to. The suites name the others.</summary>
internal static class CheckNames
{
    public const string Tested = "was tested";
    public const string Saved = "was saved";
    public const string HasRow = "has a row";
    public const string Provisioned = "was provisioned";
    public const string Stayed = "stayed on the bench";
    public const string Answers = "answers";
    public const string Identity = "has the expected identity";
    public const string AnswersWithIdentity = "answers, with the expected identity";
    public const string Firmware = "runs the expected firmware";
    public const string Profile = "conforms to its profile";
    public const string OtherHwpid = "refuses a request for another hardware profile";
    public const string OverTheAir = "works over the air";
    public const string Loss = "keeps within the loss limit";
}
