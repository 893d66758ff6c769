namespace RadioTools;

/// <summary>A part of the report: which results it takes, and the kind of fact that they become.</summary>
/// <param name="Types">Type names without their namespace, so that results from a remote session match too.</param>
/// <param name="Shapes">An object with no type name belongs here if it has all properties of one of these.</param>
internal abstract record ReportSection(string Title, string[] Types, string[] Shapes, Type FactType)
{
    /// <summary>It holds devices against limits or a plan, so a report without it says that it has none.</summary>
    public bool IsExpected { get; init; }

    /// <summary>What the tile calls the rows that show neither that all is well, nor that it is not.</summary>
    public string UncheckedLabel { get; init; } = "not checked";

    /// <summary>The results' Name is their device's, and not a setting's.</summary>
    public bool NamesDevice { get; init; }

    /// <param name="facts">Those of the whole report, device by device.</param>
    public abstract ReportPart Fill(IEnumerable<Fact> facts);
}

internal sealed record ReportSection<T>(string Title, string[] Types, params string[] Shapes)
    : ReportSection(Title, Types, Shapes, typeof(T))
    where T : Fact
{
    /// <summary>What the table lists and the tile counts.</summary>
    public Func<List<T>, IEnumerable<ReportRow>> Rows { get; init; } = facts => facts.Select(fact => fact.ToRow());

    /// <summary>Markup above the table.</summary>
    public Func<List<T>, string> Picture { get; init; } = _ => "";

    /// <summary>Markup below the table.</summary>
    public Func<List<T>, string> Appendix { get; init; } = _ => "";

    public override ReportPart Fill(IEnumerable<Fact> facts)
    {
        var own = facts.OfType<T>().ToList();
        return new(this, [.. Rows(own)], Picture(own), Appendix(own));
    }
}
