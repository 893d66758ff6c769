namespace RadioTools;

/// <summary>
/// Streams the messages in another program's capture. It tries each layout that fits the file's shape on the
/// file's start, and reads the whole in the one that gives the most checked frames.
/// </summary>
internal sealed class CaptureReader(Stream stream, CaptureSource source, Job job, DateTime day)
{
    private readonly Layouts _layouts = new(new(stream, job.Token), source, day);
    private readonly LineTally _unused = new();
    private bool _isBinary;

    public IEnumerable<RadioMessage> Read()
    {
        var trial = ChooseLayout();
        var content = _isBinary ? trial.Content : trial.Settle();
        source.Trace.Found(content.Family, content.Variant);
        var codec = content.Family.CreateCodec(content.Variant);
        var rules = content.Rules;
        var directions = new LaneDirections(content, trial.Sample, trustsArrows: rules.HostPlaysEitherPart);

        // A gateway's own record of the wire shows which of its clients' requests were sent.
        var showsWire = trial.ShowsGatewayOf(rules);
        var sent = trial.Reading(_unused).Where(chunk => !(showsWire && chunk.IsOnlyAsked));
        var duplicates = new DuplicateRowFilter(content, trial.Sample.Select(directions.Assign));
        var chunks = rules.ReadBus(duplicates.Omit(sent.Select(directions.Assign), _unused));
        var framed = new FramedMessages(codec, rules, _unused, Fail);
        var messages = content.HasFraming
            ? framed.Read(chunks)
            : new BareMessages(codec, rules, _unused, Fail).Read(chunks);
        foreach (var message in messages)
        {
            yield return message;
        }

        if (framed.BytesDropped > 0)
        {
            var protocol = content.Family.Protocol;
            job.Warn($"{framed.BytesDropped} byte(s) in {source.Trace.Path} belong to no valid {protocol} frame.");
        }

        if (_unused.Count > 0)
        {
            job.Warn(
                $"{_unused.Count} line(s) of {source.Trace.Path} could not be used. The first is line {_unused.First}."
            );
        }
    }

    private LayoutTrial ChooseLayout()
    {
        var looksBinary = _layouts.LooksBinary;
        var binary = looksBinary ? new LayoutTrial(_layouts.Binary, source) : null;
        var text = binary is { Content.IsConvincing: true } ? null : BestText();
        if (binary is null && text is { Sample.Count: > 0 })
        {
            return text;
        }

        // A few frames in much noise may be chance, unless the user expects them.
        binary ??= new(_layouts.Binary, source);
        var hasMore = binary.Content.Covered > (text?.Content.Covered ?? 0);
        _isBinary = binary.Content.IsConvincing || (hasMore && source.Trace.Family is not null);
        if (_isBinary || text is { Sample.Count: > 0 })
        {
            return _isBinary ? binary : text!;
        }

        var remedy = hasMore ? "; if it is a raw capture, give -Protocol" : "";
        var cause = $"it is not a trace: it is not pcapng, and has neither lines of hex bytes nor raw frames{remedy}";
        throw source.Trace.Damaged($"line {text?.FirstLine ?? 1}", cause);
    }

    private LayoutTrial? BestText()
    {
        LayoutTrial? best = null;
        foreach (var readings in _layouts.Exports())
        {
            best = BestOf(readings, best, areGuesses: false);
            if (best is { Content.IsComplete: true })
            {
                return best;
            }
        }

        best = BestOf(_layouts.Logs(), best, areGuesses: false);
        var isOfGateway = best!.Sample.Exists(chunk => chunk.IsDotted);
        return best.IsFlawless || isOfGateway ? best : BestOf(_layouts.Guesses(), best, areGuesses: true);
    }

    private LayoutTrial? BestOf(IEnumerable<Reading> readings, LayoutTrial? best, bool areGuesses)
    {
        foreach (var trial in readings.Select(reading => new LayoutTrial(reading, source)))
        {
            best = trial.Beats(best, areGuesses) ? trial : best;
            if (best is { IsFlawless: true })
            {
                break;
            }
        }

        return best;
    }

    private void Fail(Chunk chunk, string cause)
    {
        if (chunk.Fault is not null)
        {
            _unused.Skip(chunk);
        }

        var offset = (long)chunk.Line * CaptureFile.BlockSize;
        var place = _isBinary ? $"offsets {offset} to {offset + chunk.Bytes.Length - 1}" : $"line {chunk.Line}";
        job.Fail(source.Trace.Damaged(place, cause));
    }
}
