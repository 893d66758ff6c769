namespace RadioTools;

/// <summary>One sheet of an .xlsx file, as a spreadsheet shows it.</summary>
internal sealed class WorkbookTable : Table
{
    private readonly List<CsvRecord> _records;

    /// <param name="isKnown">Whether a text names a column or a setting.</param>
    public WorkbookTable(byte[] bytes, ManifestOptions options, Func<string, bool> isKnown)
    {
        SheetMarks marks;
        try
        {
            new WorkbookGuard().Check(bytes);
            using var book = new WorkbookParts(bytes);
            using var reader = new SheetReader(book.IsStrict ? StrictWorkbook.AsUsual(bytes) : bytes);
            var sheet = new SheetChoice(options, isKnown).Pick(reader.Tops(), book.ActiveSheet);
            marks = new(book, sheet);
            _records = reader.Read(sheet, marks.Unusable);
            Header = HeaderOf(_records);
            _records.RemoveAll(record => record.Number <= Header!.Number);
            SpreadMerged(marks, reader);
        }
        catch (Exception error) when (error is not (RadioException or OutOfMemoryException))
        {
            // The package throws whatever a damaged file happens to cause.
            var cause = Values.Shorten(error.GetBaseException().Message).TrimEnd('.');
            throw ManifestFaults.Refuse($"It cannot be read as a workbook ({cause}). Save the sheet as CSV or .xlsx.");
        }

        WarnOfUnseen(marks, options.Warn);
    }

    protected override string StrayRemedy => "Name its column, with # in front for a note.";

    public static CsvRecord? HeaderOf(IEnumerable<CsvRecord> records) =>
        records.Take(HeaderSearchRows).OrderByDescending(Rank).FirstOrDefault();

    public override bool HasMoreRowsThan(int limit) => _records.Count > limit;

    protected override IEnumerable<CsvRecord> RecordsBelowHeader(Action<RadioManifestFault> fault) => _records;

    /// <summary>A merged range shows its first cell on each of its rows, and hides what its other cells hold.</summary>
    private void SpreadMerged(SheetMarks marks, SheetReader reader)
    {
        var numbers = _records.ConvertAll(record => record.Number);
        var named = Header?.Cells.Where(cell => cell.Text is not ['#', ..]).Select(cell => cell.Index).ToHashSet()
            ?? [];
        foreach (var (first, last) in marks.Merged.Where(range => range.First.Row > Header?.Number))
        {
            var start = numbers.BinarySearch(first.Row);
            var value = start < 0 ? null : _records[start].ValueAt(first.Column);
            var across = new UnusableCell($"is merged with {first}, which is in another column. Unmerge them.");
            for (var i = start < 0 ? ~start : start; i < numbers.Count && numbers[i] <= last.Row; i++)
            {
                var record = _records[i];
                reader.Count(record.Cells.Count + 1, value as string ?? "");
                record.Set(first.Column, value);
                for (var column = first.Column + 1; column <= Math.Min(last.Column, CsvScanner.MostCells); column++)
                {
                    reader.Count(record.Cells.Count + 1);
                    record.Set(column, value is not null && named.Contains(column) ? across : null);
                }
            }
        }

        _records.RemoveAll(record => record.Cells.Count == 0);
    }

    /// <summary>A filter hides rows too, so they are not left out.</summary>
    private void WarnOfUnseen(SheetMarks marks, Action<string>? warn)
    {
        void Warn(string kind, IEnumerable<string> which, string state)
        {
            if (ShortList.Of(which) is { } list)
            {
                warn?.Invoke($"{kind}(s) {list} are {state}, and count like any other. Delete those that should not.");
            }
        }

        IEnumerable<string> Among(HashSet<int> rows) =>
            _records.Where(record => rows.Contains(record.Number)).Select(record => Values.Format(record.Number));

        var hidden = (Header?.Cells ?? [])
            .Take(ManifestColumns.MostColumns)
            .Where(cell => cell.Text is not ['#', ..])
            .Where(cell => marks.HiddenColumns.Exists(range => range.First <= cell.Index && cell.Index <= range.Last));
        Warn("Row", Among(marks.HiddenRows), "hidden");
        Warn("Row", Among(marks.StruckRows), "struck through, wholly or in part");
        Warn("Column", hidden.Select(cell => Values.Shorten(cell.Text)), "hidden");
        if (marks is { HasOnlyZeroResults: true, Unusable.Count: 0 })
        {
            const string Cause = "Every formula of the sheet shows 0, as it does when it was never calculated.";
            warn?.Invoke(
                $"{Cause} If that is not meant, recalculate it all (Ctrl+Shift+F9 in LibreOffice) and save it."
            );
        }
    }
}
