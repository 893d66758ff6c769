namespace RadioTools;

/// <summary>Cuts text into records, in one pass, up to the size of a spreadsheet.</summary>
internal sealed class CsvScanner(string text, char separator)
{
    public const int MostLines = 1_048_576;
    public const int MostCells = 16_384;
    public const int LongestCell = 32_767;

    private readonly StringBuilder _quoted = new();
    private int _at;
    private int _number;

    /// <summary>What ended the scan before the end of the text.</summary>
    public RadioManifestFault? Fault { get; private set; }

    /// <summary>The records that are not empty.</summary>
    public IEnumerable<CsvRecord> Records()
    {
        while (_at < text.Length && Fault is null)
        {
            if (ReadRecord() is { } record && Fault is null)
            {
                yield return record;
            }
        }
    }

    private CsvRecord? ReadRecord()
    {
        if (++_number > MostLines)
        {
            Stop($"The file has more than {MostLines:N0} lines, which is the limit.");
            return null;
        }

        List<(int, string)>? cells = null;
        var width = 0;
        do
        {
            if (!IsAtEndOfCell() && ReadCell() is { Length: > 0 } cell)
            {
                (cells ??= []).Add((width, cell));
            }

            if (++width > MostCells)
            {
                Stop($"It has more than {MostCells:N0} cells, which is the limit.");
            }
        } while (Fault is null && Take(separator));

        Take('\r');
        Take('\n');
        return cells is null ? null : new(_number, cells, width);
    }

    private string ReadCell()
    {
        var start = _at;
        var end = Math.Min(text.Length, start + LongestCell + 1);
        while (_at < end && !IsAtEndOfCell() && char.IsWhiteSpace(text[_at]))
        {
            _at++;
        }

        var quoted = Take('"') ? ReadQuoted() : "";
        var rest = _at;
        while (_at < end && !IsAtEndOfCell())
        {
            _at++;
        }

        if (_at - start > LongestCell)
        {
            Stop($"A cell has more than {LongestCell:N0} characters, which is the limit. Check its quotes.");
        }

        return Fault is null ? CellText.Clean(quoted + text[rest.._at]) : "";
    }

    private string ReadQuoted()
    {
        _quoted.Clear();
        while (_quoted.Length <= LongestCell)
        {
            var quote = text.IndexOf('"', _at);
            if (quote < 0)
            {
                Stop("A quote opens here and is never closed.");
                break;
            }

            _quoted.Append(text, _at, Math.Min(quote - _at, LongestCell + 1));
            _at = quote + 1;
            if (!Take('"'))
            {
                break;
            }

            _quoted.Append('"');
        }

        return _quoted.ToString();
    }

    private bool IsAtEndOfCell() => _at == text.Length || text[_at] == separator || text[_at] is '\r' or '\n';

    private bool Take(char letter)
    {
        var isThere = _at < text.Length && text[_at] == letter;
        _at += isThere ? 1 : 0;
        return isThere;
    }

    private void Stop(string cause) => Fault ??= new(_number, null, cause);
}
