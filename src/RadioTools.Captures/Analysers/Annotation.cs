using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>One thing that an analyser's decoder says: its samples, the decoder, perhaps a row, and a text.</summary>
internal sealed record Annotation(int Line, long? Start, long? End, string Decoder, string Row, string Text)
{
    private static readonly Regex Plain = Patterns.Of(
        @"^((?<start>\d+)-(?<end>\d+) (?<decoder>[^:]{1,40})|(?<decoder>[a-z]\w*-\d+)): "
            + @"(""?(?<row>[a-z][^:""]{0,40})""?: )?(""(?<text>.+)""|(?<text>.*))$"
    );

    /// <summary>A row of a table of annotations: sample, time, decoder, row, class and value.</summary>
    private static readonly Regex Tabular = Patterns.Of(
        @"^(?<quote>"")?(?<start>\d+)""?,(""[^""]*""|(\\,|[^,])*),"
            + @"""?(?<decoder>uart|spi)""?,""?(?<row>[^,""]*)""?,[^,]*,"
            + @"(?(quote)""(?<text>.*)""|(?<text>.*))$"
    );

    private static readonly Regex Event = Patterns.Of(
        @"^\{""ph"": ""(?<phase>[BE])"", ""ts"": (?<start>\d+)\.(?<part>\d{3})\d*, ""pid"": ""(?<decoder>[^""]*)"", "
            + @"""tid"": ""(?<row>[^""]*)"", ""name"": ""(?<text>[^""]*)"""
    );

    private static readonly Regex Pairs = Patterns.Of(@"^\[?(0x)?[0-9a-f]{2}( [0-9a-f]{2})*\]?$");
    private static readonly Regex Summary = Patterns.Of("transfer|packet|dump");

    public bool IsBit => Text is "0" or "1";

    /// <summary>Set by the reader, which knows the radix.</summary>
    public byte[]? Bytes { get; init; }

    /// <summary>It gathers bytes that another row may give one by one.</summary>
    public bool IsSummary => Summary.IsMatch(Row);

    public bool IsOfBus => Decoder.StartsWith("spi", StringComparison.OrdinalIgnoreCase);

    public string Lane => Marks.BusLaneOf(Row) ?? $"{Decoder} {Row.Split(' ')[0]}";

    /// <summary>Null for a bit, a warning or any other text that is no data in that radix.</summary>
    public byte[]? BytesIn(CellRadix radix) =>
        radix switch
        {
            CellRadix.Hex => Pairs.IsMatch(Text) ? HexText.Parse(Text.Trim('[', ']')) : null,
            _ when Row.EndsWith("bits", StringComparison.Ordinal) || IsSummary => null,
            _ => TableCell.Parse(Text == "\"\"" ? "\"" : Text, radix),
        };

    /// <summary>The opening of a trace in JSON, or the header of a table.</summary>
    public static bool IsTitle(string text) => text is ['{', .., '['] || text.Contains("Ann Row");

    public static Annotation? Parse(TextLine line)
    {
        // A blank at the end may be the character that was decoded.
        var text = line.Text is [.., ':', ' ', ' '] or [.., ',', ' '] ? line.Text : line.Text.TrimEnd();
        var match = Plain.Match(text) is { Success: true } plain ? plain : Tabular.Match(text);
        if (match.Success)
        {
            return Of(line, match, match.Number("start"), match.Text("text"));
        }

        match = Event.Match(line.Text);
        var start = (match.Number("start") * 1000) + match.Number("part");
        return match.Success ? Of(line, match, start, match.Text("phase") == "B" ? match.Text("text") : "") : null;
    }

    private static Annotation Of(TextLine line, Match match, long? start, string text) =>
        new(line.Number, start, match.Number("end"), match.Text("decoder"), match.Text("row"), text);
}
