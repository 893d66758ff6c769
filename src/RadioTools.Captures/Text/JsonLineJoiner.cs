namespace RadioTools;

/// <summary>Joins the lines of an indented JSON object in a log. It does not parse them.</summary>
internal static class JsonLineJoiner
{
    public static IEnumerable<TextLine> Join(IEnumerable<TextLine> lines)
    {
        List<TextLine> held = [];
        var (depth, length) = (0, 0);
        foreach (var line in lines)
        {
            if (held.Count > 0 && (length > CaptureFile.LongestLine || !Continues(line.Text, held.Count)))
            {
                yield return Take(held);
            }

            if (held.Count == 0 && line.Text.TrimEnd() is not [.., '{'])
            {
                yield return line;
                continue;
            }

            var opened = line.Text.Count(letter => letter == '{') - line.Text.Count(letter => letter == '}');
            (depth, length) = held.Count == 0 ? (Math.Max(1, opened), 0) : (depth + opened, length + line.Text.Length);
            held.Add(line);
            if (depth <= 0)
            {
                yield return Take(held);
            }
        }

        if (held.Count > 0)
        {
            yield return Take(held);
        }
    }

    private static bool Continues(string text, int linesBefore) =>
        text.Trim() switch
        {
            ['"', ..] => true,
            _ when linesBefore == 1 => false,
            ['{'] or ['['] or ['}' or ']', ..] => true,
            var item => item.Length is > 0 and <= 4 && item.TrimEnd(',').All(char.IsDigit),
        };

    private static TextLine Take(List<TextLine> held)
    {
        var joined = held[0] with { Text = string.Concat(held.Select(line => line.Text)), Count = held.Count };
        held.Clear();
        return joined;
    }
}
