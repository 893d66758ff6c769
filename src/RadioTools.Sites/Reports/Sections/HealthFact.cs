using static RadioTools.ReportCell;

namespace RadioTools;

/// <summary>The outcome of a health check.</summary>
internal sealed record HealthFact(
    string Status,
    string[] Problems,
    bool? Responded,
    double? Signal,
    string SignalUnit,
    double? SupplyVoltage,
    string Route
) : Fact
{
    /// <summary>A sleeping node has been heard by its repeater.</summary>
    public override Contact Contact => Status == HealthVerdict.Asleep ? Contact.Answered : ContactOf(Responded);

    public override IEnumerable<Finding> Findings =>
        Status switch
        {
            HealthVerdict.Healthy => [],
            HealthVerdict.Asleep => Problems.Select(Finding.Gap),
            HealthVerdict.Weak or HealthVerdict.Unreachable => Reasons.Select(Finding.Problem),
            _ => Reasons.Select(Finding.Gap),
        };

    public override ReportCell[] Cells =>
        [
            State("Status", Status),
            Number("Signal", Signal, SignalUnit),
            Number("Supply", SupplyVoltage, "V", "0.00"),
            new("Route", Route),
        ];

    private IEnumerable<string> Reasons => Problems.DefaultIfEmpty($"Health: {Html.Words(Status)}.");
}
