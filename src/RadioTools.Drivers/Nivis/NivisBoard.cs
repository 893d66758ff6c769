namespace RadioTools.Nivis;

/// <summary>The pass-through requests that a modem sends to a sensor board.</summary>
internal sealed class NivisBoard(Link link, NivisRequests requests)
{
    private NivisDialect Dialect => ((NivisCodec)link.Codec).Dialect;

    /// <summary>The values for a write, in the order of their codes.</summary>
    public List<(int Attribute, byte[] Data)> Encode(Arguments values)
    {
        var encoded = new List<(int Attribute, byte[] Data)>();
        foreach (var pair in values)
        {
            var code = NivisAttributes.ParseServed(pair.Key, Dialect);
            var value = pair.Value ?? throw RadioException.Argument($"Attribute {code} has no value to write.");
            encoded.Add((code, NivisAttributes.Encode(code, value)));
        }

        return [.. encoded.OrderBy(channel => channel.Attribute)];
    }

    public List<NivisChannel> Read(Job job, IReadOnlyList<int> attributes)
    {
        var groups = attributes.Distinct().ToList().InGroupsOf(NivisAttributes.MostEntries);
        return [.. groups.SelectMany(group => ReadGroup(job, group))];
    }

    public List<NivisChannel> Write(Job job, IReadOnlyList<(int Attribute, byte[] Data)> values)
    {
        var channels = values.Select(value => new NivisChannel(value.Attribute, value.Data, Dialect)).ToList();
        foreach (var group in channels.InGroupsOf(NivisAttributes.MostEntries))
        {
            var what = $"the write of attribute {Values.Format(group.Select(channel => channel.Attribute))}";
            var (answer, elapsedMs) = Ask(job, NivisCommands.WriteData, NivisAttributes.Pack(group), what);
            requests.Accepted(answer, NivisCommands.Ack, null, what);
            Array.ForEach(group, channel => Stamp(channel, elapsedMs));
        }

        return channels;
    }

    /// <returns>Any answer to a read, and how long it took.</returns>
    public (NivisFrame Answer, double ElapsedMs) Touch(Job job) => Ask(job, NivisCommands.ReadData, [1], "a read");

    /// <summary>A modem calls a read unsupported.</summary>
    public bool IsThere(Job job)
    {
        if (Touch(job).Answer.Is(NivisCommands.Nack, NivisCommands.Unsupported))
        {
            return false;
        }

        // A board's NACK of the dialect probe said nothing of its dialect.
        link.Codec.Forget();
        return true;
    }

    private List<NivisChannel> ReadGroup(Job job, int[] codes)
    {
        var what = $"the read of attribute {Values.Format(codes)}";
        var (answer, elapsedMs) = Ask(job, NivisCommands.ReadData, Array.ConvertAll(codes, code => (byte)code), what);
        var given = requests
            .Accepted(answer, NivisCommands.PassThrough, NivisCommands.ReadDataResponse, what)
            .Channels!;
        var channels = new List<NivisChannel>();
        foreach (var code in codes)
        {
            if (given.FirstOrDefault(channel => channel.Attribute == code) is { } found)
            {
                Stamp(found, elapsedMs);
                channels.Add(found);
            }
            else
            {
                var message = $"The board left attribute {code} out of its answer. Check that it has that channel.";
                job.Fail(link.Error(RadioErrorId.InvalidReply, message, answer));
            }
        }

        return channels;
    }

    private (NivisFrame Answer, double ElapsedMs) Ask(Job job, int type, byte[] data, string what)
    {
        using var turn = link.Begin(job);
        var answer = requests.Ask(job, NivisCommands.PassThrough, type, data, what);
        return (answer, answer.ArrivedAt - requests.StartedAt);
    }

    private void Stamp(NivisChannel channel, double elapsedMs)
    {
        channel.Port = link.Port;
        channel.AnswerTimeMs = Math.Round(elapsedMs, 2);
    }
}
