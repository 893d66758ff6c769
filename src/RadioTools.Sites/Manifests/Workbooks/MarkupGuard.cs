namespace RadioTools;

/// <summary>
/// Counts the tags of a workbook's XML without parsing it, and refuses what would cost a parser too much.
/// </summary>
internal sealed class MarkupGuard
{
    private const int DeepestNesting = 64;
    private const int MostCells = 1_500_000;

    /// <summary>Styles, merged ranges, shared texts and the like, each of which the parser keeps.</summary>
    private const int MostOtherTags = 600_000;

    /// <summary>The longest cell, with each of its characters escaped.</summary>
    private const int LongestRun = 8 * CsvScanner.LongestCell;

    /// <summary>The parser joins a formatted text piece by piece, and copies all of it each time.</summary>
    private const long MostCopied = 50_000_000;

    // A tag's name is kept as its last letters, one to a byte.
    private const long Row = ('r' << 16) | ('o' << 8) | 'w';
    private const long SharedText = ('s' << 8) | 'i';
    private const long InlineText = ('i' << 8) | 's';

    private char _previous;
    private long _name;
    private bool _isInName;
    private int _depth;
    private int _run;
    private int _lines;
    private int _filledLines;
    private int _cells;
    private int _cellsInLine;
    private int _otherTags;
    private bool _isLineFilled;
    private bool _isInLine;
    private long _textLength;
    private long _copied;

    public void StartPart()
    {
        (_depth, _run, _filledLines, _textLength) = (0, 0, 0, 0);
        (_isInName, _isInLine) = (false, false);
    }

    public void Check(byte[] buffer, int count)
    {
        for (var i = 0; i < count; i++)
        {
            // The zeros are the other halves of UTF-16.
            if (buffer[i] != 0)
            {
                Take((char)buffer[i]);
            }
        }
    }

    private static void Limit(long count, long most, string what)
    {
        if (count > most)
        {
            throw ManifestFaults.Refuse($"The workbook has more than {most:N0} {what}, which is the limit.");
        }
    }

    private void Take(char letter)
    {
        var previous = _previous;
        _previous = letter;
        _textLength++;
        if (++_run > LongestRun)
        {
            Limit(_run, CsvScanner.LongestCell, "characters in a cell");
        }

        if (letter == '<')
        {
            (_run, _name, _isInName) = (0, 0, true);
        }
        else if (previous == '<' && letter is ('/' or '?' or '!'))
        {
            _isInName = false;
            _depth -= letter == '/' && _depth > 0 ? 1 : 0;
        }
        else if (_isInName && letter is (<= ' ' or '/' or '>'))
        {
            _isInName = false;
            Open();
        }
        else if (_isInName)
        {
            _name = letter == ':' ? 0 : (_name << 8) | letter;
        }
        else if (previous == '/' && letter == '>' && _depth > 0)
        {
            _depth--;
        }
    }

    private void Open()
    {
        Limit(++_depth, DeepestNesting, "levels of nesting");
        switch (_name)
        {
            case Row:
                (_cellsInLine, _isLineFilled, _isInLine) = (0, false, true);
                Limit(++_lines, CsvScanner.MostLines, "lines");
                break;
            case 'c' when _isInLine:
                Limit(++_cellsInLine, CsvScanner.MostCells, "cells in a row");
                Limit(++_cells, MostCells, "cells");
                break;
            case 'v' or InlineText:
                _textLength = 0;
                _filledLines += _isLineFilled ? 0 : 1;
                _isLineFilled = true;
                if (_filledLines > Manifest.MostRows + Table.HeaderSearchRows)
                {
                    throw Manifest.TooManyRows();
                }

                break;
            case 'f':
                // A formula is counted with its cell.
                break;
            case 't':
                Limit(_copied += _textLength, MostCopied, "characters of formatted text");
                break;
            default:
                _textLength = _name == SharedText ? 0 : _textLength;
                Limit(++_otherTags, MostOtherTags, "texts, styles and other entries");
                break;
        }
    }
}
