using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Reads a trace of system calls. A read or write is a chunk, whose layer is its file.</summary>
internal sealed class StraceReader(LogStamps stamps, LineTally unused)
{
    private const int MostRemembered = 4096;
    private const string Names = "(?<sent>writev?|send|sendto|sendmsg)|readv?|recv|recvfrom|recvmsg";
    private const string Opening = @"^(\[pid +(?<pid>\d+)\] |(?<pid>\d+) +)?( *(?<stamp>[\d:.]+) +)?";

    private static readonly Regex Call = Patterns.Of(
        $@"{Opening}(({Names})\((?<file>\d+)(<(?<path>/[^<>]*).*?>|<.*?>)?, |<\.\.\. ({Names}) (?<resumed>resumed)>)"
    );

    private static readonly Regex AnyCall = Patterns.Of($@"{Opening}\w+\(.*\) += (-?\d|0x|\?)");
    private static readonly Regex Open = Patterns.Of(
        $@"{Opening}open(at)?\([^""]*""(?<path>[^""]*)"".*\) += (?<file>\d+)"
    );
    private static readonly Regex Close = Patterns.Of($@"{Opening}close\((?<file>\d+)");
    private static readonly Regex Quoted = Patterns.Of(@"""(?<text>(?>[^""\\]+|\\.)*)""(?<cut>\.\.\.)?");
    private static readonly Regex Result = Patterns.Of(@"\) += (?<count>-?\d+)[^""]*$");
    private static readonly Regex Row = Patterns.Of(@"^ \| [0-9a-f]{5,}  (?<bytes>[0-9a-f ]{1,48})");

    private readonly Dictionary<string, string> _paths = [];
    private readonly Dictionary<string, Chunk> _unfinished = [];
    private readonly List<byte> _dumped = [];
    private Chunk? _last;

    public static bool Fits(IReadOnlyList<TextLine> head) =>
        head.Count(line => Call.IsMatch(line.Text) || AnyCall.IsMatch(line.Text)) * 8
        > head.Count(line => !Row.IsMatch(line.Text));

    public IEnumerable<Chunk> Read(IEnumerable<TextLine> lines)
    {
        foreach (var line in lines)
        {
            if (Row.Match(line.Text) is { Success: true } row)
            {
                AddRow(row);
                continue;
            }

            if (TakeLast() is { } last)
            {
                yield return last;
            }

            _last = Read(line);

            // An answer can be traced before the end of the write that drew it.
            foreach (var write in _last?.Way == Way.Received ? TakeUnfinishedWrites(_last.Layer) : [])
            {
                yield return write;
            }
        }

        if (TakeLast() is { } final)
        {
            yield return final;
        }
    }

    private static byte[] BytesOf(string text)
    {
        List<byte> bytes = [];
        for (var part = Quoted.Match(text); part.Success; part = part.Has("cut") ? Match.Empty : part.NextMatch())
        {
            bytes.AddRange(EscapedText.Parse(part.Text("text")));
        }

        return [.. bytes];
    }

    /// <summary>Rows under a call show all of its bytes, of which its string may show only the first.</summary>
    private void AddRow(Match row)
    {
        if (_last is { IsCutShort: true } && _dumped.Count < CaptureFile.LongestLine)
        {
            _dumped.AddRange(HexText.TryParse(row.Text("bytes"), out _) ?? []);
        }
    }

    private Chunk? TakeLast()
    {
        var last = _dumped.Count > 0 ? _last! with { Bytes = [.. _dumped], IsCutShort = false } : _last;
        _dumped.Clear();
        _last = null;
        return last;
    }

    private List<Chunk> TakeUnfinishedWrites(string? file)
    {
        var writes = _unfinished.Where(pair => pair.Value.Way == Way.Sent && pair.Value.Layer == file).ToList();
        writes.ForEach(write => _unfinished.Remove(write.Key));
        return writes.ConvertAll(write => write.Value);
    }

    private Chunk? Read(TextLine line)
    {
        var call = Call.Match(line.Text);
        if (!call.Success)
        {
            TrackFiles(line.Text);
            unused.Skip(line.Number, line.Text.Length == 0 ? 0 : 1);
            return null;
        }

        var arguments = line.Text[call.Length..];
        var chunk = call.Has("resumed") ? Resume(call, line.Number) : Begin(call, line.Number);
        if (chunk is null)
        {
            return null;
        }

        chunk = chunk with { Bytes = [.. chunk.Bytes, .. BytesOf(arguments)] };
        var count = Result.Match(arguments).Number("count");
        if (count is null && arguments.EndsWith("<unfinished ...>", StringComparison.Ordinal))
        {
            Remember(_unfinished, call.Text("pid"), chunk);
            return null;
        }

        if (count is not > 0)
        {
            unused.Skip(line.Number);
            return null;
        }

        var shown = (int)Math.Min(count.Value, chunk.Bytes.Length);
        return chunk with { Bytes = chunk.Bytes.Slice(0, shown), IsCutShort = shown < count };
    }

    private Chunk Begin(Match call, int number)
    {
        var file = _paths.TryGetValue(call.Text("file"), out var path) ? path : call.Text("file");
        return new(number, [])
        {
            Time = stamps.Read(call.Text("stamp")),
            Way = Marks.WayOf(call),
            Layer = call.Has("path") ? call.Text("path") : file,
        };
    }

    private Chunk? Resume(Match call, int number)
    {
        _unfinished.TryGetValue(call.Text("pid"), out var begun);
        _unfinished.Remove(call.Text("pid"));
        var stamp = call.Text("stamp");
        return begun?.Way == Way.Received ? begun with { Line = number, Time = stamps.Read(stamp) } : begun;
    }

    private void TrackFiles(string text)
    {
        _paths.Remove(Close.Match(text).Text("file"));
        if (Open.Match(text) is { Success: true } open)
        {
            Remember(_paths, open.Text("file"), open.Text("path"));
        }
    }

    private static void Remember<T>(Dictionary<string, T> table, string key, T value)
    {
        if (table.Count < MostRemembered)
        {
            table[key] = value;
        }
    }
}
