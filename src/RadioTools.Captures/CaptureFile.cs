namespace RadioTools;

/// <param name="Count">How many lines of the file it was put together from.</param>
/// <param name="Fault">Why it is no line of text. It has no text then.</param>
/// <param name="Break">The character that ended it.</param>
internal readonly record struct TextLine(
    int Number,
    string Text,
    int Count = 1,
    string? Fault = null,
    char Break = '\n'
);

/// <summary>A file that is read from its start any number of times, also side by side, and never held whole.</summary>
internal sealed class CaptureFile(Stream file, CancellationToken token)
{
    public const int LongestLine = 65536;
    public const int BlockSize = 4096;

    private static readonly char[] Specials = ['\r', '\n', '\0', '\uFEFF', '\u00A0'];
    private static readonly char[] Gaps = [' ', '\t', ',', '-', ']', '}'];

    public byte[] Head() => Blocks().FirstOrDefault() ?? [];

    public IEnumerable<byte[]> Blocks()
    {
        var buffer = new byte[BlockSize];
        for (var position = 0L; ; )
        {
            token.ThrowIfCancellationRequested();
            file.Position = position;
            var count = file.Read(buffer, 0, buffer.Length);
            if (count == 0)
            {
                yield break;
            }

            position += count;
            yield return buffer.Slice(0, count);
        }
    }

    /// <summary>A line that is too long comes in parts if it is plain hex, and as a fault otherwise.</summary>
    public IEnumerable<TextLine> Lines()
    {
        var line = new StringBuilder();
        var number = 1;
        var previous = '\n';
        string? fault = null;
        foreach (var block in Texts())
        {
            for (var at = 0; at < block.Length; at++)
            {
                // Ordinary characters are taken a run at a time.
                var end = block.IndexOfAny(Specials, at) is >= 0 and var special ? special : block.Length;
                var count = Math.Min(end - at, LongestLine - line.Length) - 1;
                if (count > 0)
                {
                    line.Append(block, at, fault is null ? count : 0);
                    at += count;
                }

                var letter = block[at];
                if (letter == '\r' || (letter == '\n' && previous != '\r'))
                {
                    yield return new(number++, fault is null ? line.ToString() : "", Fault: fault, Break: letter);
                    line.Clear();
                    fault = null;
                }
                else if (letter == '\0')
                {
                    fault = "it is not text";
                }
                else if (letter is not ('\n' or '\uFEFF') && fault is null)
                {
                    line.Append(letter == '\u00A0' ? ' ' : letter);
                }

                previous = letter;
                if (line.Length < LongestLine)
                {
                    continue;
                }

                if (TakeHex(line) is { } part)
                {
                    yield return new(number, part);
                }
                else
                {
                    fault = $"a line is longer than {LongestLine} characters";
                    line.Clear();
                }
            }
        }

        if (line.Length > 0 || fault is not null)
        {
            yield return new(number, fault is null ? line.ToString() : "", Fault: fault);
        }
    }

    private static string? TakeHex(StringBuilder line)
    {
        var text = line.ToString();
        var gap = text.LastIndexOfAny(Gaps);
        var part = gap < LongestLine / 2 ? text : text[..(gap + 1)];
        line.Remove(0, part.Length);
        return part.All(sign =>
            Uri.IsHexDigit(sign) || Gaps.Contains(sign) || sign is 'x' or '.' or ':' or ';' or '[' or '{'
        )
            ? part
            : null;
    }

    private IEnumerable<string> Texts()
    {
        var encoding = UserFiles.WideEncoding(Head()) ?? Encoding.UTF8;
        var decoder = encoding.GetDecoder();
        var letters = new char[encoding.GetMaxCharCount(BlockSize)];
        return Blocks().Select(block => new string(letters, 0, decoder.GetChars(block, 0, block.Length, letters, 0)));
    }
}
