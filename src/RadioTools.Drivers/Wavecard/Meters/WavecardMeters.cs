namespace RadioTools.Wavecard;

/// <summary>Reads current values and logs from the meters behind the card.</summary>
internal sealed class WavecardMeters(WavecardClient client, Job job, MeterQuery query)
{
    // A clock that was never set counts from 2000, and no log from before this year is still in a meter.
    private const int FirstPlausibleYear = 2008;
    private const int MostDaysAhead = 2;
    private const string EmptyIndex = "FF FF FF FF";

    private readonly WavecardModules _modules = new(client);
    private WavecardMeter _meter = null!;
    private byte _status;

    /// <summary>Why a long log ended early. The caller reports it after the values that were read.</summary>
    public RadioException? Shortfall { get; private set; }

    public List<WavecardReading> Read()
    {
        using var turn = client.Link.Begin(job);
        using var reporting = client.Radio.ReportErrors(job, query.Via);
        _meter = query.Model ?? _modules.MeterAt(job, query.Address, query.Via, "readings");
        if (query.LitresPerPulse is not null && !_meter.IsFlow)
        {
            job.Warn($"{query.Address} is a {_meter.Model}, so the pulse weight does not apply to it.");
        }

        var readings = query.Log is null ? Current() : Logged();
        WarnOfUnknownSign(readings);
        return readings;
    }

    private List<WavecardReading> Logged()
    {
        var reply = client.Radio.Call(job, Call([WavecardApplication.ReadShortLog]))[0];
        var log = WavecardShortLog.Read(_meter, reply.Payload!);
        _status = log.Status;
        if (!log.LogsByPeriod && !_meter.IsTherm && log.Values.Any(value => value is not null))
        {
            job.Warn(
                $"The mode byte of {query.Address} (0x{log.Mode:X2}) may mean that it does not log by period. "
                    + $"Times before the newest assume its period of {log.Period}."
            );
        }

        WarnOfClock(log);
        return query.Log == "Short" ? ShortLog(log) : LongLog(log);
    }

    private WavecardCall Call(byte[] request) => query.Call(request, _modules.Attempts(job));

    private List<WavecardReading> Current()
    {
        var reply = _modules.AskToMeasure(job, Call(_meter.CurrentRequest), _meter.MeasuringMs);
        var values = _meter.ReadCurrent(reply.Payload!);
        var raw = reply.Payload!.Slice(WavecardMeter.HeaderSize).InGroupsOf(_meter.ValueSize).ToList();
        _status = reply.Payload![2];
        return [.. values.Select((value, input) => Reading(input, new(reply.Time, value, raw[input])))];
    }

    private List<WavecardReading> ShortLog(WavecardShortLog log)
    {
        if (query.InputCount is null && log.LooksLikeTwoCounters)
        {
            var message =
                $"The log of {query.Address} jumps in the middle, as it does with two inputs, "
                + "and a WaveFlow does not tell how many it logs. Give -InputCount 1 or 2.";
            throw client.Link.Error(RadioErrorId.InvalidArgument, message);
        }

        var wanted = query.Count ?? int.MaxValue;
        if (_meter.IsFlow && query.InputCount is null && wanted > log.Values.Count / 2)
        {
            WarnOfInputs("the older half of these values is input B");
        }

        var inputs = log.HasTwoProbes || (_meter.IsFlow && query.InputCount == 2) ? 2 : 1;
        var each = log.Values.Count / inputs;
        var readings = new List<WavecardReading>();
        for (var input = 0; input < inputs; input++)
        {
            for (var age = 0; age < Math.Min(each, wanted); age++)
            {
                var at = (input * each) + age;
                readings.Add(Reading(input, new(log.TimeOf(log.Newest, age), log.Values[at], log.Raw[at])));
            }
        }

        return readings;
    }

    private List<WavecardReading> LongLog(WavecardShortLog log)
    {
        if (log.HasTwoProbes)
        {
            var message =
                $"{query.Address} has two probes, and their order in the long log is not published. "
                + "Read the short log.";
            throw client.Link.Error(RadioErrorId.Unsupported, message);
        }

        if (_meter.IsFlow && query.InputCount is null)
        {
            WarnOfInputs("input B is missing from these values");
        }

        var inputs = _meter.IsFlow ? query.InputCount ?? 1 : 1;
        var readings = new List<WavecardReading>();
        for (var input = 0; input < inputs && Shortfall is null; input++)
        {
            var reader = new WavecardLongLog(client, job, query, log, input);
            try
            {
                reader.Read();
            }
            catch (RadioException error) when (readings.Count + reader.Records.Count > 0)
            {
                var read = $"{reader.Records.Count} newest record(s) of input {InputName(input)}";
                Shortfall = error.Adding($"The log of {query.Address} is incomplete: it ends after the {read}.");
            }

            readings.AddRange(reader.Records.Select(record => Reading(input, record)));
        }

        return readings;
    }

    private static string InputName(int input) => input == 0 ? "A" : "B";

    private void WarnOfClock(WavecardShortLog log)
    {
        if (log.Values.All(value => value is null))
        {
            return;
        }

        if (log.Newest is not { } newest)
        {
            job.Warn($"The clock of {query.Address} holds no date, so its log has no times. Set the meter's clock.");
        }
        else if (newest.Year < FirstPlausibleYear || newest > DateTime.Now.AddDays(MostDaysAhead))
        {
            var date = newest.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
            job.Warn(
                $"The newest record of {query.Address} is dated {date}, so its clock was never set or is wrong. "
                    + $"The times are the meter's own. This computer's clock says {Values.Format(DateTime.Now)}."
            );
        }
    }

    private void WarnOfUnknownSign(List<WavecardReading> readings)
    {
        bool IsPadding(WavecardReading reading) => query.Log is not null && reading.Raw == EmptyIndex;

        var unknown = readings.FindAll(reading => _meter.IsFlow && reading.Value is null && !IsPadding(reading));
        if (unknown is [var first, ..])
        {
            job.Warn(
                $"{query.Address} gave {unknown.Count} index(es) with the top bit set, such as {first.Raw} on input "
                    + $"{first.Input}. Whether that is negative is not published, so Value is null; Raw has the bytes."
            );
        }
    }

    private void WarnOfInputs(string withTwo) =>
        job.Warn(
            $"{query.Address} does not tell how many inputs it logs, and one was assumed. "
                + $"With two, {withTwo}. Give -InputCount."
        );

    private WavecardReading Reading(int input, MeterRecord record)
    {
        var (time, value, raw) = record;
        var weight = _meter.IsFlow ? query.LitresPerPulse : null;
        return new()
        {
            Port = client.Link.Port,
            Address = query.Address,
            Route = query.Via.ToValues(),
            Input = InputName(input),
            Raw = HexText.Format(raw),
            Time = time,
            Value = weight is null || value is null ? value : (double)((decimal)value * (decimal)weight),
            Unit = weight is null ? _meter.Unit : "L",
            Model = _meter.Model,
            Status = _status,
            IsBatteryLow = _meter.IsTherm ? _status.Bit(0) : null,
        };
    }
}
