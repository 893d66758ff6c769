namespace RadioTools.Wavecard;

internal readonly record struct MeterRecord(DateTime? Time, double? Value, byte[] Raw);

/// <summary>Reads one input's long log, newest first, as it stood when the first page came.</summary>
internal sealed class WavecardLongLog(WavecardClient client, Job job, MeterQuery query, WavecardShortLog log, int input)
{
    private const int MultiframeMs = 1000;
    private const int MostMovesInARow = 5;

    private readonly WavecardMeter _meter = log.Meter;
    private int _wanted = Math.Min(query.Count ?? int.MaxValue, log.Meter.LogCapacity);

    // The date from which the records' times count back.
    private DateTime? _origin;

    // The meter's newest record when it was last looked at, and the number of the next one to read.
    private WavecardLogPage? _head;
    private int _next;
    private int _moves;

    /// <summary>What has been read, also after a failure.</summary>
    public List<MeterRecord> Records { get; } = [];

    public void Read()
    {
        var failures = 0;
        RadioException? loss = null;
        while (Records.Count < _wanted)
        {
            job.Report($"Reading the log of {query.Address}", Records.Count, _wanted);
            try
            {
                ReadOnAfter(loss);
                (failures, loss) = (0, null);
            }
            catch (RadioException error) when (IsLoss(error) && ++failures < client.Link.Retries(job))
            {
                loss = error;
                client.Link.Statistics.Retries++;
            }

            if (_moves > MostMovesInARow)
            {
                throw WavecardApplication.Malformed("the log keeps growing while it is being read");
            }
        }
    }

    private static bool IsLoss(RadioException error) =>
        error.ErrorId is RadioErrorId.Timeout or RadioErrorId.InvalidReply;

    /// <summary>Reads on. After a loss, a trace that lacks the further try gives that loss as the error.</summary>
    private void ReadOnAfter(RadioException? loss)
    {
        if (loss is null)
        {
            ReadOn();
        }
        else if (!client.Link.TryPlan(ReadOn))
        {
            throw loss;
        }
    }

    private void ReadOn()
    {
        if (_head is null)
        {
            ReadFirst();
            return;
        }

        var frames = _next > 0 ? Ask(Math.Min(NextCount(), _next), _next) : null;
        if (frames is null || IsRefusal(frames))
        {
            job.Warn($"{query.Address} gave {Records.Count} records, and none older than those.");
            _wanted = Records.Count;
            return;
        }

        var pages = Pages(frames);
        if (pages[0].Newest == _head.Newest)
        {
            Keep(pages);
        }
        else if (!client.Link.TryPlan(() => FollowGrowth(_head)))
        {
            StartAgain();
        }
    }

    private void ReadFirst()
    {
        var frames = Ask(NextCount(), WavecardLogPage.FromNewest);
        if (IsRefusal(frames) && NextCount() > 1)
        {
            // A Dallas refuses to give more than it holds, and its newest record's number tells how many that is.
            client.Link.TryPlan(() =>
            {
                _wanted = Math.Min(_wanted, AskNewest().First);
                frames = Ask(NextCount(), WavecardLogPage.FromNewest);
            });
        }

        var pages = Pages(frames);
        _head = pages[0];
        _origin = _head.Newest;
        _next = _head.First;
        _wanted = Math.Min(_wanted, _head.First);
        Keep(pages);
    }

    /// <summary>A full log makes room for a new record, which may shift the numbers of all the others.</summary>
    private void FollowGrowth(WavecardLogPage before)
    {
        var after = AskNewest();
        var renumbered = after.First - before.First;
        var isNotFull = renumbered > 0 && after.First != _meter.LogCapacity;
        var added = isNotFull ? renumbered : RecordsBetween(before.Newest, after.Newest);
        _next -= added - renumbered;
        _head = after;
        _moves++;
    }

    private int RecordsBetween(DateTime? before, DateTime? after)
    {
        for (var added = 1; added <= _meter.LogCapacity && before is not null; added++)
        {
            if (log.TimeOf(after, added) == before)
            {
                return added;
            }
        }

        throw WavecardApplication.Malformed("the date of the log jumped while it was being read");
    }

    /// <summary>Reads a log that has grown from its start, where its growth cannot be followed.</summary>
    private void StartAgain()
    {
        Records.Clear();
        _wanted = Math.Min(query.Count ?? int.MaxValue, _meter.LogCapacity);
        _head = null;
        _moves++;
    }

    // Repeaters carry no multiframe, so a relayed log comes a frame at a time.
    private int NextCount() => Math.Min(_wanted - Records.Count, query.Via.Count > 0 ? _meter.PageSize : _wanted);

    private static bool IsRefusal(List<WavecardFrame> frames) => WavecardLogPage.IsUnavailable(frames[0].Payload!);

    private WavecardLogPage AskNewest() => Pages(Ask(1, WavecardLogPage.FromNewest))[0];

    private List<WavecardFrame> Ask(int count, int start)
    {
        var request = WavecardLogPage.Request(_meter, input, count, start);
        var call = query.Call(request, new WavecardModules(client).Attempts(job));
        return client.Radio.Call(job, call with { ExtraMs = count / _meter.PageSize * MultiframeMs });
    }

    /// <summary>A reply's frames, up to the first that was lost on the air.</summary>
    private List<WavecardLogPage> Pages(List<WavecardFrame> frames)
    {
        var all = frames.ConvertAll(frame => WavecardLogPage.Read(_meter, frame.Payload!, input));
        var pages = all.TakeWhile((page, at) => page.Number == at + 1).ToList();
        if (pages.Count == 0)
        {
            throw WavecardApplication.Malformed($"{all.Count} of the log's {all[0].Total} frames came");
        }

        return pages;
    }

    private void Keep(List<WavecardLogPage> pages)
    {
        foreach (var page in pages)
        {
            if (page.First != _next)
            {
                throw WavecardApplication.Malformed($"the log goes on at record {page.First} instead of {_next}");
            }

            for (var at = 0; at < page.Values.Count && Records.Count < _wanted; at++)
            {
                Records.Add(new(log.TimeOf(_origin, Records.Count), page.Values[at], page.Raw[at]));
            }

            _next = page.Last - 1;
        }

        _moves = 0;
    }
}
