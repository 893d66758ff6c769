namespace RadioTools.Dpa;

/// <summary>Reads an .iqrf plug-in. Its code is encrypted, so only header and line counters are checked.</summary>
internal static class DpaPluginFile
{
    /// <summary>The bytes of a line, of which the last two count the lines.</summary>
    public const int Line = 20;

    private const string HeaderMark = "#$";
    private const string NameLabel = "Plug-in:";
    private const string OsChangeLabel = "UpdateTime";
    private const string Rule = "# ****";

    public static DpaImage Read(string text, string fileName)
    {
        var lines = ImageText.Lines(text).ToList();
        var headers = lines
            .Where(line => StartsWith(line.Text, HeaderMark))
            .Select(line => (line.Number, Text: line.Text[HeaderMark.Length..].Trim()))
            .ToList();
        if (headers.Count < 2)
        {
            throw RadioException.Argument("It lacks the '#$' lines that say which transceiver and OS it is for.");
        }

        var named = headers.Find(header => StartsWith(header.Text, NameLabel)).Text;
        var name = new DpaImageName(named is null ? fileName : named[NameLabel.Length..].Trim(), fileName);
        var changesOs = headers.Exists(header => StartsWith(header.Text, OsChangeLabel));
        if (changesOs || name.ChangesOs || new DpaImageName(fileName).ChangesOs)
        {
            const string cause = "It is an OS-change plug-in (ChangeOS), which can ruin a transceiver over the air.";
            throw RadioException.Argument($"{cause} Change the IQRF OS with the vendor's tools.");
        }

        if (!name.IsHandler && !DpaFeature.PluginLoading.IsIn(name.DpaVersion))
        {
            throw RadioException.Argument($"Only a DPA plug-in {DpaFeature.PluginLoading} can be loaded over the air.");
        }

        var opening = lines.Select(line => line.Text).TakeWhile(line => line[0] == '#').LastOrDefault() ?? "";
        var looksCutShort = StartsWith(opening, Rule) && lines[^1].Text[0] != '#';
        return new(IsPlugin: true, Code(lines), name, Target(headers[0], headers[1])) { LooksCutShort = looksCutShort };
    }

    /// <summary>Whether stored bytes start as every plug-in does, with lines 0 and 1.</summary>
    public static bool IsStart(byte[] bytes) => bytes.Has([0, 0], Line - 2) && bytes.Has([0, 1], (2 * Line) - 2);

    private static bool StartsWith(string text, string start) =>
        text.StartsWith(start, StringComparison.OrdinalIgnoreCase);

    private static byte[] Code(List<(int Number, string Text)> lines)
    {
        var code = new List<byte>();
        foreach (var (number, text) in lines.Where(line => line.Text[0] != '#'))
        {
            if (ImageText.Bytes(text) is not { Length: Line } bytes)
            {
                throw ImageText.Fault(number, $"is not {2 * Line} hex digits");
            }

            var counter = bytes.BigEndian(Line - 2, 2);
            if (counter != code.Count / Line)
            {
                throw ImageText.Fault(number, $"is code line {counter}, where {code.Count / Line} is due");
            }

            code.AddRange(bytes);
        }

        return code.Count > 0 ? [.. code] : throw RadioException.Argument("It has a header and no code.");
    }

    private static DpaImageTarget Target((int Number, string Text) module, (int Number, string Text) systems)
    {
        if (ImageText.Bytes(module.Text) is not [var type])
        {
            throw ImageText.Fault(module.Number, "does not give the MCU and the series as two digits");
        }

        DpaOsRange Range(string item) =>
            ImageText.Bytes(item.Trim()) switch
            {
                [var os] => new(os),
                [var os, _, _] bytes => new(os, (int)bytes.BigEndian(1, 2), (int)bytes.BigEndian(1, 2)),
                [var os, _, _, _, _] bytes => new(os, (int)bytes.BigEndian(1, 2), (int)bytes.BigEndian(3, 2)),
                _ => throw ImageText.Fault(systems.Number, "is not a list of OS versions"),
            };

        return new(type >> 4, (TrFamily)(type & 15), [.. systems.Text.TrimEnd(';').Split(';').Select(Range)]);
    }
}
