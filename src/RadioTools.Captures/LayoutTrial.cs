namespace RadioTools;

/// <summary>What one way of reading makes of the start of a file.</summary>
internal sealed class LayoutTrial
{
    private const int SampleBytes = 16384;
    private const int SampleChunks = 4096;
    private const int MostFaults = 200;

    /// <summary>A longer run of equal chunks is an idle line, which must not fill the sample.</summary>
    private const int MostRepeats = 300;

    private readonly CaptureSource _source;
    private readonly LineTally _unused = new();

    /// <summary>Where the sample ends, if the file goes on.</summary>
    private readonly int _lastLine = int.MaxValue;

    public LayoutTrial(Reading reading, CaptureSource source)
    {
        _source = source;
        Reading = reading;
        var (size, repeats, faults) = (0, 0, 0);
        foreach (var chunk in reading(_unused))
        {
            FirstLine ??= chunk.Line;
            faults += chunk.Fault is null ? 0 : 1;
            repeats = Sample is [.., var last] && IsRepeat(chunk, last) ? repeats + 1 : 0;
            if (chunk.Fault is null && repeats <= MostRepeats && !(size > SampleBytes / 4 && IsQuotedText(chunk)))
            {
                Sample.Add(chunk);
                size += chunk.Bytes.Length;
            }

            if (size >= SampleBytes || Sample.Count == SampleChunks || (faults > MostFaults && size == 0))
            {
                _lastLine = chunk.Line;
                break;
            }
        }

        Content = Content.Recognize(source, Sample);
        IsFlawless = Content.IsComplete && Content.Covered * 50 >= Content.Size * 49 && faults + _unused.Count == 0;
    }

    public Reading Reading { get; }

    public List<Chunk> Sample { get; } = [];

    public Content Content { get; }

    public int? FirstLine { get; }

    /// <summary>Nearly every byte is in a frame and every line was used, so no other reading is tried.</summary>
    public bool IsFlawless { get; }

    /// <summary>Compares the same lines, since a sample that misses rows reaches further into the file.</summary>
    /// <param name="isGuess">A guessed layout finds numbers in any text, so it must find frames to win.</param>
    public bool Beats(LayoutTrial? other, bool isGuess)
    {
        var hasRival = other is { Sample.Count: > 0 };
        var lastLine = hasRival ? Math.Min(_lastLine, other!._lastLine) : _lastLine;
        var mine = Explained(lastLine);
        if (isGuess && !mine.IsConvincing)
        {
            return false;
        }

        if (!hasRival)
        {
            return true;
        }

        var theirs = other!.Explained(lastLine);
        var isCleaner = isGuess && (mine.Size - mine.Covered) * 2 < theirs.Size - theirs.Covered;
        return mine.Covered > theirs.Covered || (mine.Covered == theirs.Covered && isCleaner);
    }

    public bool ShowsGatewayOf(CaptureRules rules) => Sample.Exists(chunk => rules.IsOwnLayer(chunk.Layer ?? ""));

    /// <summary>What the file is taken to hold: the frames that were found, or else messages without framing.</summary>
    public Content Settle()
    {
        if (_source.Trace is { Family: not null, Variant: not null })
        {
            return Content;
        }

        var unframed = _source.Trace.Candidates.FirstOrDefault(family =>
            _source.RulesOf(family).DottedLogVariant is not null
        );
        if (unframed is not null && IsBare(unframed, isNamed: _source.Trace.Family is not null))
        {
            var rules = _source.RulesOf(unframed);
            return Content with { Family = unframed, Rules = rules, Variant = rules.DottedLogVariant! };
        }

        const string Cause =
            "its bytes are frames of no known family; give -Protocol, and -Variant Bare if they have no framing";
        return Content.Covered > 0 || _source.Trace.Family is not null
            ? Content
            : throw _source.Trace.Damaged("line 1", Cause);
    }

    private Content Explained(int lastLine)
    {
        var sample = Sample.FindAll(chunk => chunk.Line <= lastLine);
        var content = sample.Count == Sample.Count ? Content : Content.Recognize(_source, sample);
        var rules = _source.Trace.Family is { } named ? _source.RulesOf(named) : null;
        var bare = sample.Where(chunk => rules?.EvidentWay(chunk.Bytes) is Way.Sent or Way.Received);
        return content with { Covered = Math.Max(content.Covered, bare.Sum(chunk => chunk.Bytes.Length)) };
    }

    private bool IsBare(RadioFamily family, bool isNamed)
    {
        var rules = _source.RulesOf(family);
        var isDotted = Sample.Exists(chunk => chunk.IsDotted);
        if (Content.IsConvincing)
        {
            // Zeros in a message can pass for a frame of a family whose check is optional.
            var allAreMessages = isDotted && Sample.TrueForAll(chunk => rules.IsMessage(chunk.Bytes));
            var isChance = ShowsGatewayOf(rules) || (allAreMessages && Content.Covered < Content.Size);
            return Content.Family != family && isChance;
        }

        // A dump of a stream does not show where messages end, so it is not taken for bare ones unasked.
        var showsEnds = Sample.Exists(chunk => chunk.Miso is null && (chunk.Way != Way.Unknown || !chunk.HasOffset));
        return isDotted || ShowsGatewayOf(rules) || (isNamed && Content.Covered == 0 && showsEnds);
    }

    private static bool IsRepeat(Chunk chunk, Chunk last) =>
        chunk.Bytes.SameAs(last.Bytes) && (chunk.Miso?.SameAs(last.Miso) ?? true);

    /// <summary>A gateway's log may open with pages of what its clients said.</summary>
    private static bool IsQuotedText(Chunk chunk) => chunk.Layer is not null && CaptureRules.IsText(chunk.Bytes);
}
