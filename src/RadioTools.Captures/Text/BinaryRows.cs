using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Reads the rows of xxd -b, whose binary digits would pass for words of hex.</summary>
internal sealed class BinaryRows
{
    private const int UsualRow = 6;
    private const int ShortestOffset = 7;

    private static readonly Regex Row = Patterns.Of(
        @"^(?<offset>[0-9a-f]{7,16}):( (?<byte>[01]{8})+)+(\s{2,}(?<column>\S.*))?$"
    );

    private bool _wasBinary;

    /// <returns>Null for any other line.</returns>
    public LogLine? Read(string text)
    {
        if (text.IndexOf(':') < ShortestOffset || Row.Match(text) is not { Success: true } row)
        {
            return null;
        }

        byte[] bytes = [.. row.All("byte").Select(bits => Convert.ToByte(bits, 2))];

        // Hex may be all ones and zeros too, but then it has four characters for eight digits, and none is a space.
        var mayLackColumn = _wasBinary || bytes.Length == UsualRow || bytes.All(value => value == ' ');
        _wasBinary = row.Has("column") ? row.Text("column").Length <= bytes.Length : mayLackColumn;
        return _wasBinary
            ? new LogLine
            {
                Offset = row.Text("offset"),
                Bytes = bytes,
                HasColumn = true,
            }
            : null;
    }
}
