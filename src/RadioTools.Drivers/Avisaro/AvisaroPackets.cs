namespace RadioTools.Avisaro;

/// <summary>The packet interface: one request, one answer.</summary>
internal sealed class AvisaroPackets(
    Link link,
    AvisaroSynchronizer synchronizer,
    AvisaroResync resync,
    AvisaroAnswerTiming timing
)
{
    public const int AnswerMs = 2000;
    public const int QuietMs = 100;

    public static bool IsAnswer(RadioMessage message) => message is AvisaroPacket { Kind: Kinds.Ack or Kinds.Nack };

    /// <summary>Only a packet refused for its CRC is sent again: any other may have been carried out.</summary>
    public AvisaroPacket Send(Job job, byte[] payload, bool withCrc, string what)
    {
        var frame = AvisaroCodec.Wrap(AvisaroCodec.CommandHeader, payload, withCrc);
        using (link.Begin(job))
        {
            for (var attempt = 0; ; attempt++)
            {
                var answer = Exchange(job, frame, what);
                if (answer.ErrorCode != AvisaroErrors.BadCrc || attempt == link.Retries(job))
                {
                    return Accepted(answer, what);
                }

                link.Statistics.Retries++;
                resync.Drain(job);
            }
        }
    }

    /// <summary>The next part of a long answer. No source says how the last is known, so the caller counts.</summary>
    public AvisaroPacket Continue(Job job)
    {
        using (link.Begin(job))
        {
            return Accepted(Exchange(job, [AvisaroCodec.Continue], "the continuation"), "the continuation");
        }
    }

    private AvisaroPacket Exchange(Job job, byte[] frame, string what) =>
        link.Outages.Outlast(job, what, isSafe: false, () => ExchangeOnce(job, frame, what));

    private AvisaroPacket ExchangeOnce(Job job, byte[] frame, string what)
    {
        synchronizer.Prepare(job);
        var waitMs = job.TimeoutMs ?? ((link.Settings.TimeoutMs ?? AnswerMs) + link.WireMs(frame.Length));
        AvisaroPacket? answer = null;
        using var inbox = link.Expect(IsAnswer);
        try
        {
            resync.LastFrameLength = frame.Length;
            link.Send(frame);

            var leftAt = link.LastRequestAt + link.WireMs(frame.Length);
            answer = timing.OwnAnswer(job, inbox, frame, leftAt, link.LastRequestAt + waitMs);
            return answer ?? throw link.Timeout(what, waitMs, 1, outcomeIsUnknown: true);
        }
        finally
        {
            if (answer is null)
            {
                synchronizer.PacketWentUnanswered();
            }
            else if (answer.ErrorCode is AvisaroErrors.BadCrc or AvisaroErrors.NoFrame)
            {
                synchronizer.PacketWasDamaged();
            }
        }
    }

    private AvisaroPacket Accepted(AvisaroPacket answer, string what)
    {
        if (answer.Kind == Kinds.Ack)
        {
            return answer;
        }

        synchronizer.Recovery.CausedLastError = false;
        var reason = answer.ErrorCode is { } code ? $"with {AvisaroErrors.Explain(code)}" : "and gave no reason.";
        throw link.Error(RadioErrorId.DeviceRejected, $"The module refused {what} {reason}", answer);
    }
}
