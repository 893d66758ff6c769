namespace RadioTools.Dpa;

/// <summary>Refuses, for one job, a channel that a transceiver's own type lacks though its band has it.</summary>
internal sealed class DpaChannelLimits(DpaClient client)
{
    private const int IsraeliBit = 6;
    private const int NarrowSeries = 77;

    private static readonly ChannelSpan OfTr77 = new("a TR-77D", 45, 67);
    private static readonly ChannelSpan OfIsrael = new("a type for Israel", 133, 140);

    private static readonly DpaWork OneByte = new DpaWork(DpaTrip.OsRead).Plus(DpaPoll.ReadPasses);
    private static readonly DpaQuestion TrType = DpaQuestion.OfOsRead(5) with { IsNeverZero = true };
    private static readonly DpaQuestion Hardware = DpaQuestion.OfConfiguration(DpaConfiguration.Hardware);

    // Both bytes are read twice even where all nodes agree, since the one odd node is what matters.
    private readonly DpaLookAhead<byte> _trTypes = new(client, OneByte, (poll, nodes) => poll.Read(TrType, nodes));
    private readonly DpaLookAhead<byte> _hardware = new(client, OneByte, (poll, nodes) => poll.Read(Hardware, nodes));

    public void Check(int node, DpaLimits limits, string setting, int channel)
    {
        ChannelSpan? span = null;
        client.Link.TryPrecaution(() => span = Excluding(limits.Job, node, limits, channel));
        if (span is not null)
        {
            var cause =
                $"{setting} cannot be {channel} on {DpaAddress.Describe(node)}: "
                + $"it is {span.Owner}, which works only on channels {span.First} to {span.Last}.";
            throw client.Link.Error(RadioErrorId.InvalidArgument, $"{cause} Nothing was written. Choose one of those.");
        }
    }

    /// <summary>A device is asked for its type only where some type lacks the channel.</summary>
    private ChannelSpan? Excluding(Job job, int node, DpaLimits limits, int channel)
    {
        if (!OfIsrael.Holds(channel) && IsIsraeli(job, node, limits))
        {
            return OfIsrael;
        }

        return !OfTr77.Holds(channel) && IsTr77(job, node) ? OfTr77 : null;
    }

    private bool IsTr77(Job job, int node)
    {
        var trType = _trTypes.Read(job, node, () => client.ReadOs(job, node).Module.TrType);
        return new DpaModule(Os: 0, trType, Build: null).Series == NarrowSeries;
    }

    private bool IsIsraeli(Job job, int node, DpaLimits limits)
    {
        if (!DpaFeature.HardwareFlags.IsIn(limits.Version))
        {
            return false;
        }

        if (limits.Hardware is { } known)
        {
            return known.Bit(IsraeliBit);
        }

        byte AskAlone() => client.ReadConfiguration(job, node).Data[DpaConfiguration.Hardware];
        return limits.LastChannel >= OfIsrael.Last && _hardware.Read(job, node, AskAlone).Bit(IsraeliBit);
    }

    private sealed record ChannelSpan(string Owner, int First, int Last)
    {
        public bool Holds(int channel) => channel >= First && channel <= Last;
    }
}

/// <summary>What a device's last read showed, for the checks that follow it.</summary>
/// <param name="Job">That of the read, in which a check may ask for more.</param>
/// <param name="LastChannel">The highest of its band.</param>
internal sealed record DpaLimits(Job Job, int Version, int LastChannel)
{
    /// <summary>The configuration's read-only byte. Null where an FRC read only other bytes.</summary>
    public byte? Hardware { get; init; }
}
