namespace RadioTools.Wavecard;

/// <summary>The frames of a multiframe or of a broadcast's answers, whose index counts down to 1.</summary>
/// <param name="Gap">The error for frames that are missing, if any are.</param>
internal sealed record WavecardSeries(List<WavecardFrame> Frames, RadioException? Gap)
{
    private const int Overflowed = 1;

    public static WavecardSeries Collect(Link link, WavecardSerial serial, Job job, Inbox inbox, WavecardFrame first)
    {
        var frames = new List<WavecardFrame> { first };
        while (Index(frames[^1]) > 1 && inbox.Next(job, link.Now + WavecardTiming.OtherFrameMs) is WavecardFrame next)
        {
            if (next.Command == first.Command && Index(next) < Index(frames[^1]))
            {
                frames.Add(next);
            }
        }

        serial.BusyUntil = 0;
        if (first.Status == Overflowed)
        {
            job.Warn($"{link.Settings.Name}: More than 255 frames came, and the card kept the first 255.");
        }

        return new(frames, FindGap(link, frames));
    }

    private static int Index(WavecardFrame frame) => frame.Get<int>("Index");

    private static RadioException? FindGap(Link link, List<WavecardFrame> frames)
    {
        var total = frames[0].Get<int>("Total");
        var missing = Enumerable.Range(1, total).Except(frames.Select(Index)).ToList();
        if (missing.Count == 0 && frames.Count == total)
        {
            return null;
        }

        var indexes = Values.Shorten(Values.Format(missing));
        var message =
            $"The card announced {total} frames, and there is a gap at index {indexes}. "
            + "Check the serial cable and ask again.";
        return link.Error(RadioErrorId.InvalidReply, message);
    }
}
