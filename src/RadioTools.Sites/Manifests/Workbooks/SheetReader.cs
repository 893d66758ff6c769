using System.Data;

namespace RadioTools;

/// <summary>The values of a workbook, sheet by sheet and within the limits.</summary>
/// <remarks>ExcelDataReader is loaded privately, so it is reached through IDataReader and reflection.</remarks>
internal sealed class SheetReader : IDisposable
{
    /// <summary>Rows times columns. The reader visits every cell in that range, also the empty ones.</summary>
    private const long LargestRange = 20_000_000;

    /// <summary>How much of a sheet is searched for a header, so that a far cell on another sheet costs nothing.</summary>
    private const int TopRange = 1_000_000;

    private readonly IDataReader _reader;
    private readonly Func<int, string?> _formatOf;
    private readonly Dictionary<string, FormattedValue.NumberFormat> _formats = [];
    private long _range;
    private long _characters;

    public SheetReader(byte[] bytes)
    {
#if NET
        // The package asks for Windows-1252 by its number, whatever it reads.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
#endif
        var factory = PrivatePackage.Named("ExcelDataReader").Assembly.GetType("ExcelDataReader.ExcelReaderFactory")!;
        _reader = (IDataReader)factory.GetMethod("CreateOpenXmlReader")!.Invoke(null, [new MemoryStream(bytes), null])!;
        _formatOf =
            (Func<int, string?>)Delegate.CreateDelegate(typeof(Func<int, string?>), _reader, "GetNumberFormatString");
    }

    private string Name => Values.Format(Property("Name"));

    /// <summary>Each sheet with its first records.</summary>
    public List<SheetTop> Tops()
    {
        var tops = new List<SheetTop>();
        do
        {
            var isHidden = Property("VisibleState") is "hidden" or "veryhidden" or "veryHidden";
            var lines = Math.Max(
                Table.HeaderSearchRows,
                TopRange / Math.Max(_reader.FieldCount, Table.HeaderSearchRows)
            );
            tops.Add(new(Name, isHidden, [.. Records(lines, []).Take(Table.HeaderSearchRows + 1)]));
        } while (_reader.NextResult());

        return tops;
    }

    public List<CsvRecord> Read(string sheet, Dictionary<CellPlace, UnusableCell> unusable)
    {
        (_range, _characters) = (0, 0);
        _reader.GetType().GetMethod("Reset")!.Invoke(_reader, null);
        while (Name != sheet && _reader.NextResult()) { }

        if (_reader.FieldCount > CsvScanner.MostCells || (int)Property("RowCount")! > CsvScanner.MostLines)
        {
            var limit = $"{CsvScanner.MostLines:N0} lines or {CsvScanner.MostCells:N0} cells in a row";
            throw ManifestFaults.Refuse($"A sheet has more than {limit}, which is the limit.");
        }

        return [.. Records(CsvScanner.MostLines, unusable)];
    }

    /// <summary>Counts work against the limits. A text is stored once, however many cells show it.</summary>
    public void Count(int cells, string text = "")
    {
        if ((_range += cells) > LargestRange)
        {
            var cause = $"The used range has more than {LargestRange:N0} cells, which is the limit.";
            throw ManifestFaults.Refuse($"{cause} Delete the rows and columns around the table.");
        }

        if (text.Length > CsvScanner.LongestCell)
        {
            var cause = $"A cell has more than {CsvScanner.LongestCell:N0} characters, which is the limit.";
            throw ManifestFaults.Refuse(cause);
        }

        if ((_characters += text.Length) > Manifest.LargestFile)
        {
            var limit = $"{Manifest.LargestFile:N0} characters";
            throw ManifestFaults.Refuse($"It holds more than {limit}, which is the limit. Split it.");
        }
    }

    public void Dispose() => _reader.Dispose();

    private object? Property(string name) => _reader.GetType().GetProperty(name)!.GetValue(_reader);

    private IEnumerable<CsvRecord> Records(int lines, Dictionary<CellPlace, UnusableCell> unusable)
    {
        // To the reader, a last column that holds only errors is not there.
        var filled = _reader.FieldCount;
        var width = Math.Max(filled, unusable.Keys.Select(place => place.Column + 1).DefaultIfEmpty().Max());
        var lastUnusable = unusable.Keys.Select(place => place.Row).DefaultIfEmpty().Max();
        var hasValues = true;
        for (var number = 1; number <= lines; number++)
        {
            hasValues = hasValues && _reader.Read();
            if (!hasValues && number > lastUnusable)
            {
                break;
            }

            Count(Math.Max(1, width));
            CsvRecord? record = null;
            for (var column = 0; column < width; column++)
            {
                var isUnusable = unusable.TryGetValue(new(number, column), out var mark);
                var value = isUnusable ? mark : ValueAt(column, hasValues && column < filled);
                if (value is not (null or ""))
                {
                    (record ??= new(number, [], width)).Set(column, value);
                }
            }

            if (record is not null)
            {
                yield return record;
            }
        }
    }

    private object? ValueAt(int column, bool isThere)
    {
        var stored = isThere ? _reader.GetValue(column) : null;
        var value = stored switch
        {
            null => null,
            string text => CellText.Clean(text),
            double number => FormattedValue.Of(number, FormatAt(column)),
            DateTime time => FormattedValue.Of(time),
            TimeSpan span => FormattedValue.Of(span),
            _ => new FormattedValue(Values.Format(stored)),
        };
        if (value is not null)
        {
            Count(0, stored as string ?? (value as FormattedValue)?.Shown ?? "");
        }

        return value;
    }

    private FormattedValue.NumberFormat FormatAt(int column)
    {
        var code = _formatOf(column) ?? "";
        return _formats.TryGetValue(code, out var format) ? format : _formats[code] = new(code);
    }
}
