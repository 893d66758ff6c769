using static RadioTools.ReportCell;

namespace RadioTools;

/// <summary>An error of a cmdlet, or a part that a port's radio did not give.</summary>
internal sealed record ErrorFact(string ErrorId, string Message) : Fact
{
    public override Contact Contact => Device is { Port: null, IsLocal: true } ? Contact.NotAsked : ContactOf(ErrorId);

    public override IEnumerable<Finding> Findings => [Finding];

    public override ReportCell[] Cells => [State("Error", ErrorId), new("Cause", WithoutPort(Message))];

    private Finding Finding =>
        Contact switch
        {
            Contact.Silent when History.Sleeps => Finding.Gap(Message),
            Contact.Silent => Finding.Silence,
            _ => Finding.Symptom(Message),
        };

    /// <summary>A dead device times out in every cmdlet, and is listed once.</summary>
    public static IEnumerable<ReportRow> RowsOf(List<ErrorFact> errors) =>
        errors.GroupBy(error => (error.History, error.Finding)).Select(same => same.First().ToRow());
}

/// <summary>What a radio or a meter says of itself.</summary>
internal sealed record InventoryFact(
    string Protocol,
    string Identity,
    string Model,
    string Firmware,
    int? BaudRate,
    double? Signal,
    string Route
) : Fact
{
    public override ReportCell[] Cells =>
        [
            new("Protocol", Protocol),
            new("Identity", Identity),
            new("Model", Model),
            new("Firmware", Firmware),
            Number("Rate", BaudRate, "baud"),
            Number("Signal", Signal, "%"),
            new("Route", Route),
        ];
}

/// <summary>One exchange, such as a link test's sample. It has no table, and tells whether its device answered.</summary>
internal sealed record ExchangeFact(bool? Responded) : Fact
{
    public override Contact Contact => ContactOf(Responded);
}

/// <summary>The summary of a link test.</summary>
internal sealed record LinkFact(
    int? Sent,
    int? Lost,
    double? LossPercent,
    double? MinMs,
    double? P50Ms,
    double? P95Ms,
    double? MaxMs,
    double? Signal,
    string SignalUnit
) : Fact
{
    public override Contact Contact =>
        Lost switch
        {
            null => Contact.NotAsked,
            0 => Contact.Answered,
            _ => Lost < Sent ? Contact.Partly : Contact.Silent,
        };

    public override IEnumerable<Finding> Findings => Lost > 0 ? [Finding.Problem($"Lost {Lost} of {Sent} pings.")] : [];

    public override ReportCell[] Cells =>
        [
            Number("Pings", Sent),
            Number("Lost", Lost),
            Number("Loss", LossPercent, "%"),
            Number("Fastest", MinMs, "ms", "0.0"),
            Number("Median", P50Ms, "ms", "0.0"),
            Number("95th percentile", P95Ms, "ms", "0.0"),
            Number("Slowest", MaxMs, "ms", "0.0"),
            Number("Signal", Signal, SignalUnit),
        ];
}
