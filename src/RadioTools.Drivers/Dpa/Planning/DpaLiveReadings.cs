namespace RadioTools.Dpa;

/// <summary>
/// The FRC readings of one value, which may move between them. A value counts when it came twice, or when it
/// lies between two close readings: with one reading wrong, it is then still within what the node really gave.
/// </summary>
/// <param name="drift">How many raw steps the readings may lie apart.</param>
/// <param name="isMeasurement">False for a raw value that is a code, and so has no neighbours.</param>
internal sealed class DpaLiveReadings(int drift, Func<long, bool> isMeasurement)
{
    private const int MostReadings = 4;

    /// <summary>The raw steps that a value may move: some 1 °C or 15 ppm in a word, and 1.5 % in a byte.</summary>
    private const int WordDrift = 15;
    private const int ByteDrift = 3;

    private const int NoThermometer = 0x80;

    private readonly List<long> _raws = [];

    /// <summary>Null while the readings leave a doubt.</summary>
    public long? Settled
    {
        get
        {
            if (_raws.Count < 2 || !AreClose)
            {
                return null;
            }

            var middle = _raws.OrderBy(raw => raw).ElementAt(_raws.Count / 2);
            var rivals = RivalsOf(middle);
            if (TimesRead(middle) > 1)
            {
                // A value that flickers by one step is too common to doubt.
                bool IsBeaten(long rival) => Math.Abs(rival - middle) == 1 || TimesRead(middle) - TimesRead(rival) > 1;
                return rivals.TrueForAll(IsBeaten) ? middle : null;
            }

            return _raws.Count > 2 && rivals.Count == 0 ? middle : null;
        }
    }

    public bool NeedsAnother => Settled is null && _raws.Count is > 0 and < MostReadings && AreClose;

    public int Drift => drift;

    public IReadOnlyList<long> Raws => _raws;

    public long Lowest => _raws.Min();

    private bool AreClose => _raws.Max() - Lowest <= (_raws.All(isMeasurement) ? drift : 0);

    /// <param name="type">Null for the on-board thermometer.</param>
    public static DpaLiveReadings OfSensor(DpaSensorType? type)
    {
        if (type is null)
        {
            return new(drift: 1, raw => raw != NoThermometer);
        }

        // Between two codes, bit fields or floating-point patterns lies nothing that the sensor gave.
        var isScale = type is { Custom: null, Unit: not null };
        return new(type.Size == 1 ? ByteDrift : WordDrift, raw =>
            isScale && type.FromFrc(raw, type.Size * 8) is not null
        );
    }

    /// <summary>Takes further readings of the nodes that need one, for as long as a round pays.</summary>
    /// <param name="oneMore">A round, against what a node costs by unicast.</param>
    /// <returns>The raw value of each node that leaves no doubt.</returns>
    public static Dictionary<int, long> Settle(
        DpaPlanner planner,
        DpaWork oneMore,
        Dictionary<int, DpaLiveReadings> readings,
        Func<List<int>, Dictionary<int, long>> ask
    )
    {
        for (var round = 1; round < MostReadings; round++)
        {
            var open = readings.Keys.Where(node => readings[node].NeedsAnother);
            foreach (var answer in ask(planner.Plan(open, oneMore).ByFrc))
            {
                readings[answer.Key].Add(answer.Value);
            }
        }

        return readings
            .Where(pair => pair.Value.Settled is not null)
            .ToDictionary(pair => pair.Key, pair => pair.Value.Settled!.Value);
    }

    public DpaLiveReadings Add(long raw)
    {
        _raws.Add(raw);
        return this;
    }

    private static bool IsWithinOneBit(long one, long other)
    {
        var difference = one ^ other;
        return (difference & (difference - 1)) == 0;
    }

    private int TimesRead(long value) => _raws.Count(raw => raw == value);

    /// <summary>The other values that, standing still, would give all these readings with a wrong bit each.</summary>
    private List<long> RivalsOf(long middle) =>
        _raws.FindAll(steady => steady != middle && _raws.TrueForAll(raw => IsWithinOneBit(raw, steady)));
}
