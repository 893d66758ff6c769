namespace RadioTools;

internal enum FindingKind
{
    /// <summary>A check that nobody asked for, or that does not apply. It is listed, and decides nothing.</summary>
    Omission,

    /// <summary>What should be known and is not. It keeps the report from passing.</summary>
    Gap,

    /// <summary>A problem that is listed only where no other result says more about the device.</summary>
    Symptom,
    Problem,
}

/// <summary>One sentence about one device, for the top of the report.</summary>
internal sealed record Finding(FindingKind Kind, string Text)
{
    public static readonly Finding Silence = Symptom("Did not answer.");

    public static readonly Finding NoResult = Gap("Not asked, or left out: the report has no result from it.");

    public bool IsBad => Kind >= FindingKind.Symptom;

    public static Finding Problem(string text) => new(FindingKind.Problem, text.TrimEnd());

    public static Finding Symptom(string text) => new(FindingKind.Symptom, text.TrimEnd());

    public static Finding Gap(string text) => new(FindingKind.Gap, text.TrimEnd());
}
