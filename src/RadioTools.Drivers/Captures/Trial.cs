namespace RadioTools;

/// <summary>What one way of reading makes of the start of a file.</summary>
internal sealed class Trial
{
    private const int SampleBytes = 16384;
    private const int SampleChunks = 4096;
    private const int MostFaults = 200;

    /// <summary>More of the same is an idle line, which must not fill the sample.</summary>
    private const int MostRepeats = 300;

    private readonly TraceSource _source;
    private readonly LineTally _unused = new();

    /// <summary>Where the sample ends, if the file goes on.</summary>
    private readonly int _lastLine = int.MaxValue;

    public Trial(Reading reading, TraceSource source)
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

    /// <summary>It leaves nothing for another reading to explain.</summary>
    public bool IsFlawless { get; }

    /// <summary>Compares the same lines, since a sample that misses rows reaches further into the file.</summary>
    /// <param name="isGuess">It finds numbers in any text, so only messages can speak for it.</param>
    public bool Beats(Trial? other, bool isGuess)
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

    public bool ShowsGatewayOf(RadioFamily family) =>
        Sample.Exists(chunk => family.Captures.IsOwnLayer(chunk.Layer ?? ""));

    /// <summary>What the file is taken to hold: the frames that were found, or else messages without framing.</summary>
    public Content Settle()
    {
        if (_source is { Family: not null, Variant: not null })
        {
            return Content;
        }

        var unframed = _source.Candidates.FirstOrDefault(family => family.DottedLogVariant is not null);
        if (unframed is not null && IsBare(unframed, isNamed: _source.Family is not null))
        {
            return Content with { Family = unframed, Variant = unframed.DottedLogVariant! };
        }

        const string Cause =
            "its bytes are frames of no known family; give -Protocol, and -Variant Bare if they have no framing";
        return Content.Covered > 0 || _source.Family is not null ? Content : throw _source.Damaged("line 1", Cause);
    }

    private Content Explained(int lastLine)
    {
        var sample = Sample.FindAll(chunk => chunk.Line <= lastLine);
        var content = sample.Count == Sample.Count ? Content : Content.Recognize(_source, sample);
        var rules = _source.Family?.Captures;
        var bare = sample.Where(chunk => rules?.EvidentWay(chunk.Bytes) is Way.Sent or Way.Received);
        return content with { Covered = Math.Max(content.Covered, bare.Sum(chunk => chunk.Bytes.Length)) };
    }

    private bool IsBare(RadioFamily family, bool isNamed)
    {
        var isDotted = Sample.Exists(chunk => chunk.IsDotted);
        if (Content.IsConvincing)
        {
            // Zeros in a message can pass for a frame of a family whose check is optional.
            var allAreMessages = isDotted && Sample.TrueForAll(chunk => family.Captures.IsMessage(chunk.Bytes));
            var isChance = ShowsGatewayOf(family) || (allAreMessages && Content.Covered < Content.Size);
            return Content.Family != family && isChance;
        }

        // A dump of a stream does not show where messages end, so it is not taken for bare ones unasked.
        var showsEnds = Sample.Exists(chunk => chunk.Miso is null && (chunk.Way != Way.Unknown || !chunk.HasOffset));
        return isDotted || ShowsGatewayOf(family) || (isNamed && Content.Covered == 0 && showsEnds);
    }

    private static bool IsRepeat(Chunk chunk, Chunk last) =>
        chunk.Bytes.SameAs(last.Bytes) && (chunk.Miso?.SameAs(last.Miso) ?? true);

    /// <summary>A gateway's log may open with pages of what its clients said.</summary>
    private static bool IsQuotedText(Chunk chunk) => chunk.Layer is not null && CaptureRules.IsText(chunk.Bytes);
}
