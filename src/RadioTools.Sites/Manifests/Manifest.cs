namespace RadioTools;

/// <summary>Checks a whole manifest, so that no radio is touched while any row is wrong.</summary>
internal sealed class Manifest
{
    public const int MostRows = 100_000;
    public const int LargestFile = 32 * 1024 * 1024;

    /// <summary>The import's own mark on an ambiguous row. It is read back, and is no column of the user's.</summary>
    public const string SameDeviceAs = "SameDeviceAs";

    private const string Ambiguous =
        "It starts with '# ', which is ambiguous: a manifest has no comments. "
        + "Delete the row, or take the space out if that is its name.";

    private readonly ManifestFaults _faults = new();
    private readonly Dictionary<Endpoint, ManifestRow> _firstOnPort = [];
    private readonly IReadOnlyList<RadioFamily> _families;
    private readonly ManifestOptions _options;
    private readonly ManifestColumns _columns;
    private readonly ManifestRowParser _parser;

    public Manifest(PortOpener opener, Profiles profiles, string folder, ManifestOptions? options = null)
    {
        _families = opener.Families;
        _options = options ?? new();
        _columns = new(opener.Families, _faults, _options);
        _parser = new(opener, profiles, folder, _columns, _faults, _options);
    }

    /// <inheritdoc cref="ManifestColumns.Used"/>
    public IReadOnlyList<string> Columns => _columns.Used;

    public static RadioException TooManyRows() =>
        ManifestFaults.Refuse($"It has more than {MostRows:N0} rows, which is the limit. Split it.");

    /// <summary>The content tells a workbook from text, whatever the file is called.</summary>
    public List<ManifestRow> ReadFile(string path)
    {
        var bytes = UserFiles.ReadBytes(path, LargestFile, RadioErrorId.InvalidManifest);
        if (WorkbookGuard.IsArchive(bytes))
        {
            return Read(new WorkbookTable(bytes, _options, _columns.IsKnown), path);
        }

        return _options.Worksheet is null
            ? ReadText(Decode(bytes, path), path)
            : throw ManifestFaults.Refuse("It is no workbook, and so has no sheets. Leave -Worksheet out.");
    }

    public List<ManifestRow> ReadText(string text, string? path = null) =>
        text.StartsWith("PK\u0003", StringComparison.Ordinal) || text.Contains('\0')
            ? throw ManifestFaults.Refuse("It is not a text file. Save the sheet as CSV, or as .xlsx with no password.")
            : Read(new CsvTable(text), path);

    public List<ManifestRow> Read(IReadOnlyList<TableRow> table) =>
        table.Count > MostRows ? throw TooManyRows() : Check(table, hasHeader: false);

    /// <summary>The first column in which a row asks for its port to be opened otherwise.</summary>
    private static string? Disagreement(PortSettings port, PortSettings first)
    {
        if (port.Protocol != first.Protocol)
        {
            return "Protocol";
        }

        if (port.Variant is not null && port.Variant != first.Variant)
        {
            return "Variant";
        }

        return port.BaudRate is not null && port.BaudRate != first.BaudRate ? "BaudRate" : null;
    }

    private string Decode(byte[] bytes, string path)
    {
        Encoding? legacy = null;
        var text = UserFiles.Decode(bytes, () => legacy = _options.Encoding ?? CodePages.Own);
        if (legacy is null || text.Contains('\0'))
        {
            return text;
        }

        if (_options.Encoding is null)
        {
            var guess = $"{Path.GetFileName(path)} is not UTF-8, so it was read as {legacy.WebName}, which is a guess.";
            _options.Warn?.Invoke($"{guess} If names look wrong, give -Encoding (such as 1250), or save it as UTF-8.");
        }
        else if (text.Contains('\uFFFD'))
        {
            throw ManifestFaults.Refuse($"It is not in {legacy.WebName}. Give its code page with -Encoding.");
        }

        return text;
    }

    private List<ManifestRow> Read(Table table, string? path)
    {
        if (table.HeaderFault is not null)
        {
            _faults.Add(table.HeaderFault);
            throw _faults.ToError();
        }

        var header = table.Header ?? throw ManifestFaults.Refuse("It is empty.");
        var names = ManifestColumns.WithNotesMarked(header.Cells.ConvertAll(cell => cell.Text));
        header = header with { Cells = [.. header.Cells.Select((cell, i) => (cell.Index, names[i]))] };
        var own = header with { Cells = header.Cells.FindAll(cell => cell.Text != SameDeviceAs) };
        if (!_columns.CheckHeader(own))
        {
            throw _faults.ToError();
        }

        var lastOfDevice = own.Cells.FindLast(cell =>
            _columns.Find(header.Number, cell.Text).ProperName is DeviceColumns.Node or DeviceColumns.Address
        );
        var rows = table.Rows(header, deviceWidth: lastOfDevice.Index + 1, mayQuote: !_columns.HasSecrets, _faults.Add);
        return table.HasMoreRowsThan(MostRows)
            ? throw TooManyRows()
            : Check(rows.Select(row => row with { File = path }), hasHeader: true);
    }

    private List<ManifestRow> Check(IEnumerable<TableRow> table, bool hasHeader)
    {
        var rows = new List<ManifestRow>();
        var rowsLeft = 0;
        foreach (var given in table)
        {
            if (_faults.IsFull)
            {
                rowsLeft++;
                continue;
            }

            var own = given with { Cells = given.Cells.FindAll(cell => cell.Column != SameDeviceAs) };
            var cells = new ManifestCells(own, _columns, _faults);
            if (!hasHeader)
            {
                _columns.RefuseLookAlikes(given.Number, given.Cells.Select(cell => cell.Column));
            }

            if (cells.LooksCommentedOut && !cells.IsEmpty)
            {
                _faults.Add(given.Number, null, Ambiguous);
            }
            else if (!cells.IsEmpty && _parser.Parse(given, cells) is { } row)
            {
                JoinPort(row, given.Facts);
                var source = given with { Cells = [("", null), .. cells.Known], Facts = row.Task.Facts };
                rows.Add(row with { Source = source, NoteNames = _columns.Notes, Notes = cells.Notes });
                Mark(rows.Last(), Values.Format(given.Cells.Find(cell => cell.Column == SameDeviceAs).Value));
            }
        }

        if (_faults.Count > 0)
        {
            throw _faults.ToError(rowsLeft);
        }

        WarnOfShortRows(rows);
        if (_options.PortFor is null)
        {
            NameNetworks(rows);
            MarkAmbiguousRows(rows);
        }

        return rows.Count > 0 ? rows : throw ManifestFaults.Refuse("It has no rows.");
    }

    /// <summary>Each row learns which radio its port must have, which guards it without the other rows.</summary>
    private static void NameNetworks(List<ManifestRow> rows)
    {
        static bool NamesLocalRadio(ManifestRow row) => row.Task is { IsLocal: true, Identity: not null };

        var networks = rows.Where(NamesLocalRadio)
            .GroupBy(row => row.Port.Endpoint, row => row.Task.Identity)
            .ToDictionary(port => port.Key, port => string.Join(" ", port.Distinct()));
        foreach (var row in rows.Where(row => networks.Count > 0 && row.Task.Network is null && !NamesLocalRadio(row)))
        {
            if (networks.TryGetValue(row.Port.Endpoint, out var network))
            {
                row.Task.Network = network;
                row.Source!.Cells.Add((ManifestColumns.Network, network));
            }
        }
    }

    /// <summary>A row that names no device learns of another on its cable, which a filter may later drop.</summary>
    private void MarkAmbiguousRows(List<ManifestRow> rows)
    {
        foreach (var port in rows.Where(row => row.IsNamed && row.Task.IsLocal).GroupBy(row => row.Port.Endpoint))
        {
            var names = port.OrderBy(MayHaveLostItsDevice).Select(row => row.Task.Name).Distinct().ToList();
            foreach (var row in port.Where(row => names.Count > 1 && MayHaveLostItsDevice(row)))
            {
                Mark(row, names.Find(name => name != row.Task.Name)!);
            }
        }
    }

    private static void Mark(ManifestRow row, string otherRow)
    {
        if (otherRow.Length > 0)
        {
            row.Task.SameDeviceAs = otherRow;
            row.Source!.Cells.Add((SameDeviceAs, otherRow));
        }
    }

    /// <summary>A node has its coordinator's settings, but a row with a card's settings is no meter's.</summary>
    private bool MayHaveLostItsDevice(ManifestRow row)
    {
        if (row.Task is not { Node: null, Identity: null })
        {
            return false;
        }

        var family = _families.First(family => family.Protocol == row.Port.Protocol);
        return family.HasNodes || (family is IAddressedFamily && row.Task.Wanted.Values.Count == 0);
    }

    /// <summary>They are not refused, since some spreadsheets drop the empty cells at the end of a line.</summary>
    private void WarnOfShortRows(List<ManifestRow> rows)
    {
        var numbers = rows.Where(row => row is { Source.IsCutShort: true, Task: { IsLocal: true, Node: null } })
            .Select(row => row.Number)
            .ToList();
        if (numbers.Count > 0)
        {
            var cause = $"Row(s) {Values.Shorten(Values.Format(numbers))} end before the Node or Address column";
            const string Remedy = "If that is meant, add the missing separators.";
            _options.Warn?.Invoke($"{cause}, and are taken for the radio on the cable. {Remedy}");
        }
    }

    /// <summary>A port is opened once, as its first row says.</summary>
    private void JoinPort(ManifestRow row, PortFacts? known)
    {
        if (_options.PortFor is not null)
        {
            return;
        }

        if (!_firstOnPort.TryGetValue(row.Port.Endpoint, out var first))
        {
            _firstOnPort[row.Port.Endpoint] = first = row;
        }

        row.Task.Facts = first.Task.Facts ?? known ?? new();
        row.Task.Facts.Add(row.Task);
        if (_options.Use != ManifestUse.List && Disagreement(row.Port, first.Port) is { } column)
        {
            var cause = $"It differs from row {first.Number}, which is the first on the same port.";
            _faults.Add(row.Number, column, cause);
        }
    }
}
