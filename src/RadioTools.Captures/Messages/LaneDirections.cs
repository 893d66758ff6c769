namespace RadioTools;

/// <summary>
/// Tells which of a capture's lanes is the host's. One person's TX is another's RX, so the frames on a lane count
/// for more than its name, as long as they all agree.
/// </summary>
internal sealed class LaneDirections
{
    private readonly Dictionary<string, Way> _ways = [];

    /// <summary>Some rows have a direction of their own, so other words before bytes may be a mere remark.</summary>
    private readonly bool _hasMarks;

    /// <param name="trustsArrows">The host may have played either part, so the frames cannot overrule an arrow.</param>
    public LaneDirections(Content content, List<Chunk> sample, bool trustsArrows)
    {
        _hasMarks = sample.Exists(chunk => chunk is { Lane: "", Way: not Way.Unknown });
        var lanes = sample
            .Where(chunk => chunk.Lane.Length > 0 && chunk.Miso is null)
            .Where(chunk => !(trustsArrows && Route.IsPlain(chunk.Lane)))
            .GroupBy(chunk => chunk.Lane)
            .Select(lane => (Name: lane.Key, Votes: Votes(content, lane), lane.First().Way))
            .Where(lane => lane.Votes.Count > 0)
            .ToList();
        foreach (var (name, votes, _) in lanes)
        {
            votes.Remove(Way.Unknown);
            if (votes.Count == 1)
            {
                _ways[name] = votes.Single();
            }
        }

        var isOneSided = _ways.Count > 1 && _ways.Values.Distinct().Count() == 1;
        if (lanes.Count < 2 || isOneSided || lanes.Exists(lane => lane.Votes.Count > 1))
        {
            _ways.Clear();

            // A lone wire may have a default name, and a lone arrow may be no more than the end of a stamp.
            if (lanes is [var (name, votes, way)] && votes.Any(vote => vote != way))
            {
                _ways[name] = Way.Unknown;
            }
        }
        else if (lanes.Count == 2 && _ways.Count == 1)
        {
            var other = lanes.Find(lane => lane.Votes.Count == 0).Name;
            _ways[other] = _ways.Values.Single() == Way.Sent ? Way.Received : Way.Sent;
        }
    }

    public Chunk Assign(Chunk chunk)
    {
        var mayBeRemark = chunk.MayBeRemark && _hasMarks;
        return _ways.TryGetValue(chunk.Lane, out var way) ? chunk with { Way = way, MayBeRemark = mayBeRemark } : chunk;
    }

    private static HashSet<Way> Votes(Content content, IEnumerable<Chunk> lane)
    {
        HashSet<Way> votes = [];
        var codec = content.Family.CreateCodec(content.Variant);
        if (codec.CreateDecoder(Way.Unknown) is not { } decoder)
        {
            var starts = lane.Where(chunk => chunk.Continuation is Continuation.None or Continuation.Unlikely);
            votes.UnionWith(starts.Select(chunk => content.Rules.EvidentWay(chunk.Bytes)));
            votes.Remove(Way.Unknown);
            return votes;
        }

        decoder.FrameFound = frame => votes.Add(content.Rules.WayOf(codec.Read(frame, Way.Unknown)));
        foreach (var chunk in lane)
        {
            decoder.Feed(chunk.Bytes);
        }

        return votes;
    }
}
