namespace RadioTools.Nivis;

/// <summary>One check of a sensor board's behaviour.</summary>
public sealed class NivisBoardCheck : RadioResult
{
    internal NivisBoardCheck(string name, bool? passed, string detail)
    {
        Name = name;
        Passed = passed;
        Detail = detail;
    }

    public string Name { get; }

    public bool? Passed { get; }

    public string Detail { get; }
}

/// <summary>Tests a sensor board against the manual, with read requests only.</summary>
internal sealed class NivisBoardChecks(Link link, Job job, IReadOnlyList<int> attributes)
{
    private const int PatienceMs = 1000;
    private const int GapMs = 10;
    private const int PlainReads = 8;
    private const int DamagedId = 0x90;
    private const int IntactId = 0x91;

    /// <summary>The two special bytes: under these ids both request and answer need an escape.</summary>
    private static readonly int[] EscapedIds = [0xF1, 0xF2];

    private readonly byte[] _codes = [.. attributes.Select(code => (byte)code)];

    /// <summary>When each request left whose answer has not come, by its id.</summary>
    private readonly Dictionary<int, double> _unanswered = [];
    private Reply? _lastRead;

    public List<NivisBoardCheck> Run()
    {
        if (_codes.Length > NivisAttributes.MostEntries)
        {
            throw RadioException.Argument($"A check reads at most {NivisAttributes.MostEntries} attributes.");
        }

        using var turn = link.Begin(job);
        OutwaitEarlierAnswers();
        var answered = Enumerable.Range(NivisRequests.FirstModemId, PlainReads).Select(Read).OfType<Reply>().ToList();
        if (answered.Count == 0)
        {
            throw link.Timeout("a read", PatienceMs, PlainReads, outcomeIsUnknown: false);
        }

        List<NivisBoardCheck> checks =
        [
            CheckAnswers(answered),
            CheckIds(answered),
            CheckTime(answered),
            CheckEscaping(),
            CheckSilenceOnBadCrc(),
        ];
        checks.ForEach(check => check.Port = link.Port);
        return checks;
    }

    private static NivisBoardCheck CheckIds(List<Reply> answered)
    {
        var wrong = answered.Count(reply => !reply.HasItsId && !reply.IsLate);
        return new("MessageIds", wrong == 0, $"{wrong} answer(s) carried another id than their request");
    }

    private static NivisBoardCheck CheckTime(List<Reply> answered)
    {
        var slowest = answered.Max(reply => reply.ElapsedMs);
        var detail = $"the slowest answer took {slowest:0} ms of the {NivisRequests.RepeatMs} allowed";
        return slowest <= NivisRequests.RepeatMs && answered.Count < PlainReads
            ? new("AnswerTime", null, $"not checked, since only {answered.Count} of {PlainReads} reads were answered")
            : new("AnswerTime", slowest <= NivisRequests.RepeatMs, detail);
    }

    /// <summary>
    /// A slow board's answer to an earlier request would pass for a quick one. What is owed does not tell whether one
    /// may come, since a link test takes such an answer for lost.
    /// </summary>
    private void OutwaitEarlierAnswers()
    {
        ((NivisClient)link.Port.Client).Requests.OutwaitOldAnswers(job);
        if (link.Statistics.FramesSent > 0)
        {
            link.PauseUntil(job, link.LastRequestAt + PatienceMs);
        }

        link.LateReplies.Clear();
    }

    private NivisBoardCheck CheckAnswers(List<Reply> answered)
    {
        var missing = answered.SelectMany(reply => Missing(reply.Answer)).Distinct().ToList();
        var detail = $"{answered.Count} of {PlainReads} reads were answered";
        if (missing.Count > 0)
        {
            detail += $", not all with a value for attribute {Values.Format(missing)}";
        }

        return new("Answers", answered.Count == PlainReads && missing.Count == 0, detail);
    }

    private NivisBoardCheck CheckEscaping()
    {
        var good = EscapedIds.Count(id => Read(id) is { HasItsId: true, Answer.Channels: not null });
        var detail = $"{good} of 2 exchanges that need an escape were answered with data, under their id";
        return new("Escaping", good == EscapedIds.Length, detail);
    }

    private NivisBoardCheck CheckSilenceOnBadCrc()
    {
        var read = NivisCodec.Request(NivisCommands.PassThrough, NivisCommands.ReadData, DamagedId, _codes);
        var reply = Try(DamagedId, NivisCodec.WithBadCrc(read));
        if (reply is { IsLate: true })
        {
            return new("SilenceOnBadCrc", null, "not checked, since the board was still answering earlier reads");
        }

        if (reply is null && !IsStillAnswering())
        {
            return new("SilenceOnBadCrc", null, "not checked, since an intact request got no answer in time either");
        }

        var outcome = reply is null ? "got no answer" : $"was answered with {reply.Answer.Name}";
        return new("SilenceOnBadCrc", reply is null, $"a request with a bad CRC {outcome}");
    }

    /// <summary>Where a replayed trace lacks this read, the one before the damaged request stands in for it.</summary>
    private bool IsStillAnswering()
    {
        link.TryPrecaution(() => Read(IntactId));
        return _lastRead is { IsLate: false };
    }

    private IEnumerable<int> Missing(NivisFrame answer) =>
        attributes.Except(
            answer.Channels?.Where(channel => channel.Value is not null).Select(channel => channel.Attribute) ?? []
        );

    private Reply? Read(int id) =>
        _lastRead = Try(id, NivisCodec.Request(NivisCommands.PassThrough, NivisCommands.ReadData, id, _codes));

    private Reply? Try(int id, byte[] frame)
    {
        using var inbox = link.Expect(message => message is NivisFrame { IsResponse: true });
        link.Send(frame);
        var leftAt = _unanswered[id] = link.LastRequestAt + link.WireMs(frame.Length);
        var answer = inbox.Next(job, link.Now + PatienceMs) as NivisFrame;
        link.PauseUntil(job, link.Now + GapMs);
        if (answer is null)
        {
            return null;
        }

        var isLate = answer.MessageId != id && _unanswered.ContainsKey(answer.MessageId);
        var askedAt = isLate ? _unanswered[answer.MessageId] : leftAt;
        _unanswered.Remove(isLate ? answer.MessageId : id);
        return new(answer, answer.MessageId == id, isLate, answer.ArrivedAt - askedAt);
    }

    /// <param name="IsLate">It answers an earlier request, and is timed from that one.</param>
    private sealed record Reply(NivisFrame Answer, bool HasItsId, bool IsLate, double ElapsedMs);
}
