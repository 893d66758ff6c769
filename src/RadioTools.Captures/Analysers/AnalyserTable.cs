using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Reads a logic analyser's table: a header, then a row for each byte, with a column for each wire.</summary>
internal sealed class AnalyserTable
{
    private static readonly char[] Separators = [',', ';', '\t'];
    private static readonly Regex TimeName = Patterns.Of(@"^(start[ _]?)?time(stamp)?( ?[\[(].*)?$");
    private static readonly Regex SharedName = Patterns.Of("^(value|data|byte|decoded protocol result)$");
    private static readonly Regex WireName = Patterns.Of(@"^(.*[ :_])?(mosi|miso|copi|cipo|txd?|rxd?)([ :_/].*)?$");
    private static readonly Regex LaneName = Patterns.Of("^((analy[sz]er )?name|channel)$");
    private static readonly Regex DetailName = Patterns.Of(" (bits|warnings?|breaks?)$");
    private static readonly Regex SummaryName = Patterns.Of(" (transfer|packet)s?$");
    private static readonly Regex ErrorName = Patterns.Of("error$");
    private static readonly Regex DirectionName = Patterns.Of("^dir(ection)?$");
    private static readonly Regex BothWires = Patterns.Of(@"^ *MOSI: (?<mosi>.+?); +MISO: (?<miso>.+)$");

    private readonly int _headerLine;
    private readonly char _separator;
    private readonly List<string> _names;
    private readonly int _time;
    private readonly int _lane;
    private readonly List<int> _values;
    private readonly List<int> _errors;

    private AnalyserTable(TextLine header, char separator)
    {
        _headerLine = header.Number;
        _separator = separator;
        _names = TableCell.Split(header.Text, separator).ConvertAll(name => name.Trim());
        _time = _names.FindIndex(TimeName.IsMatch);
        _lane = _names.FindIndex(LaneName.IsMatch);
        _errors = Columns(ErrorName);
        var values = Columns(SharedName).Union(Columns(WireName)).Except(_errors).Except(Columns(DetailName)).ToList();

        // A transfer gathers the bytes that another column gives one by one.
        var singles = values.Except(Columns(SummaryName)).ToList();
        _values = singles.Count > 0 ? singles : values;
    }

    /// <summary>Null where no line is such a header. A table that marks directions is an ordinary log.</summary>
    public static AnalyserTable? Find(IReadOnlyList<TextLine> head) =>
        head.Take(20)
            .SelectMany(line => Separators.Select(separator => new AnalyserTable(line, separator)))
            .FirstOrDefault(table =>
                table is { _time: >= 0, _values.Count: > 0 } && !table._names.Exists(DirectionName.IsMatch)
            );

    public IEnumerable<Chunk> Read(IEnumerable<TextLine> lines, CellRadix radix, LogStamps stamps, LineTally unused)
    {
        foreach (var line in Rows(lines.Where(line => line.Number > _headerLine && line.Text.Length > 0)))
        {
            var cells = CellsOf(line.Text);
            var isSound = cells.Count > _values.Min() && _errors.TrueForAll(column => IsClear(Cell(cells, column)));
            var time = stamps.Read(Cell(cells, _time));
            var chunks = Wires(cells).Select(wire => (wire.Lane, Bytes: TableCell.Parse(wire.Cell, radix))).ToList();
            if (!isSound || chunks.Exists(chunk => chunk.Bytes is null))
            {
                unused.Skip(line.Number);
                continue;
            }

            foreach (var (lane, bytes) in chunks)
            {
                yield return new(line.Number, bytes!)
                {
                    Lane = lane,
                    Way = Marks.WayOfLane(lane),
                    Time = time,
                };
            }
        }
    }

    private static string Cell(List<string> cells, int column) => cells.ElementAtOrDefault(column) ?? "";

    private static bool IsClear(string error) => error.Trim().ToUpperInvariant() is "" or "FALSE" or "0";

    /// <summary>A quoted cell may hold the end of a line, whose byte is then that of the break.</summary>
    private IEnumerable<TextLine> Rows(IEnumerable<TextLine> lines)
    {
        TextLine? open = null;
        foreach (var line in lines)
        {
            var closes =
                open is not null && line.Text is ['"', ..] && (line.Text.Length == 1 || line.Text[1] == _separator);
            if (open is { } start)
            {
                yield return closes ? start with { Text = start.Text + start.Break + line.Text } : start;
            }

            open = !closes && line.Text is [.., var before, '"'] && before == _separator ? line : null;
            if (!closes && open is null)
            {
                yield return line;
            }
        }

        if (open is { } last)
        {
            yield return last;
        }
    }

    /// <summary>The separator may be shown as a character with no quotes, which makes two empty cells.</summary>
    private List<string> CellsOf(string text)
    {
        var cells = TableCell.Split(text, _separator);
        if (cells.Count == _names.Count + 1 && _values is [var only] && cells[only] + cells[only + 1] == "")
        {
            cells.RemoveAt(only);
            cells[only] = $"{_separator}";
        }

        return cells;
    }

    private List<int> Columns(Regex name) =>
        [.. Enumerable.Range(0, _names.Count).Where(at => name.IsMatch(_names[at]))];

    /// <summary>A row with no values is an event, such as a change of the select line.</summary>
    private IEnumerable<(string Lane, string Cell)> Wires(List<string> cells)
    {
        foreach (var column in _values.Where(column => Cell(cells, column).Length > 0))
        {
            var (name, cell) = (_names[column], cells[column]);
            if (BothWires.Match(cell) is { Success: true } both)
            {
                yield return (Chunk.MosiLane, both.Text("mosi"));
                yield return (Chunk.MisoLane, both.Text("miso"));
                continue;
            }

            var lane = SharedName.IsMatch(name) ? Cell(cells, _lane).Trim() : name;
            yield return (Marks.BusLaneOf(lane) ?? lane, cell);
        }
    }
}
