namespace RadioTools;

/// <summary>A sheet's first records, which are enough to tell whether it is a manifest.</summary>
internal sealed record SheetTop(string Name, bool IsHidden, List<CsvRecord> Records);

/// <summary>Picks the sheet that the user named, or else the one most like a manifest. Of equals, the active one wins.</summary>
/// <param name="isKnown">Whether a text names a column or a setting.</param>
internal sealed class SheetChoice(ManifestOptions options, Func<string, bool> isKnown)
{
    private enum Likeness
    {
        Empty,
        Other,

        /// <summary>Such as a cover sheet that ends in a line "Port, COM4".</summary>
        NoRows,

        /// <summary>A table with no Port, as for a bench.</summary>
        NoPort,

        /// <summary>A Port among unknown columns.</summary>
        PortAlone,
        Manifest,
    }

    public string Pick(List<SheetTop> sheets, string? active)
    {
        if (options.Worksheet is { } named)
        {
            var found = sheets.Find(sheet => sheet.Name.Equals(named, StringComparison.OrdinalIgnoreCase));
            var cause = $"It has no sheet '{Values.Shorten(named)}'. Its sheets are {List(sheets)}.";
            return found?.Name ?? throw ManifestFaults.Refuse(cause);
        }

        var visible = sheets.Where(sheet => !sheet.IsHidden).ToLookup(LikenessOf);
        var best = visible.OrderByDescending(alike => alike.Key).FirstOrDefault()
            ?? throw ManifestFaults.Refuse("It is empty.");
        var chosen = best.FirstOrDefault(sheet => sheet.Name == active) ?? best.First();
        if (best.Key >= Likeness.NoPort && List(best.Where(sheet => sheet != chosen)) is { } others)
        {
            options.Warn?.Invoke(
                $"Only the sheet {List([chosen])} is read, and not {others}. Name one with -Worksheet."
            );
        }

        return chosen.Name;
    }

    private static string? List(IEnumerable<SheetTop> sheets) =>
        ShortList.Of(sheets.Select(sheet => $"'{Values.Shorten(sheet.Name)}'"));

    private Likeness LikenessOf(SheetTop sheet)
    {
        if (WorkbookTable.HeaderOf(sheet.Records) is not { } header)
        {
            return Likeness.Empty;
        }

        var names = header.Cells.Select(cell => cell.Text).Where(name => name is not ['#', ..]).ToList();
        var hasPort = names.Exists(name => Names.Same(name, "Port"));
        var isTable = names.Count == 1 ? hasPort : names.Where(isKnown).Skip(1).Any();
        if (header == sheet.Records[^1])
        {
            return hasPort ? Likeness.NoRows : Likeness.Other;
        }

        return (isTable, hasPort) switch
        {
            (true, true) => Likeness.Manifest,
            (true, false) => options.PortFor is null ? Likeness.NoPort : Likeness.Manifest,
            (false, true) => Likeness.PortAlone,
            _ => Likeness.Other,
        };
    }
}
