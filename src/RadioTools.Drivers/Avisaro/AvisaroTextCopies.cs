namespace RadioTools.Avisaro;

/// <summary>Keeps a doubled text answer out of its own text, and out of the next command's.</summary>
internal sealed class AvisaroTextCopies(Link link)
{
    private static readonly byte[] Prompt = AvisaroTextCommands.Prompt;

    /// <summary>The bytes have answered another command, so only asking again can show that they are this one's.</summary>
    public bool IsLastInDoubt { get; private set; }

    /// <returns>The command's own answer; null when none came.</returns>
    public byte[]? Read(Job job, AvisaroSession session, byte[] command, int waitMs, int quietMs)
    {
        var last = link.RecentAnswers.Last;
        if (session.ReadToPrompt(job, waitMs, quietMs) is not { } text)
        {
            return null;
        }

        // File data has no framing, so there only an exact double is a copy.
        var answer = quietMs > 0 ? Undoubled(text) : Undoubled(WithoutCopyOf(last, text));
        IsLastInDoubt = quietMs == 0 && MayBeCopyOf(last, answer) && !last!.Request.SameAs(command);
        var arrivedAt = link.Receiver.LastByteAt;
        if (IsLastInDoubt && session.ReadMore(job, AvisaroAnswerTiming.DoubtedUntil(link, last!, command.Length)))
        {
            if (session.ReadToPrompt(job, waitMs, quietMs) is not { } following)
            {
                return null;
            }

            answer = Undoubled(following);
            IsLastInDoubt = MayBeCopyOf(last, answer);
            arrivedAt = link.Receiver.LastByteAt;
        }

        link.RecentAnswers.Add(command, answer, link.LastRequestAt, arrivedAt);
        return answer;
    }

    /// <summary>The start of a copy may have come before the command was sent.</summary>
    private static bool MayBeCopyOf(RecentAnswer? last, byte[] answer) =>
        last is not null
        && answer.Length <= last.Answer.Length
        && last.Answer.Has(answer, last.Answer.Length - answer.Length);

    private static byte[] WithoutCopyOf(RecentAnswer? last, byte[] text) =>
        last is not null && text.Has([.. last.Answer, .. Prompt], 0)
            ? text.Slice(last.Answer.Length + Prompt.Length)
            : text;

    private static byte[] Undoubled(byte[] text)
    {
        var half = text.Slice(0, Math.Max(0, text.Length - Prompt.Length) / 2);
        return half.Length > 0 && text.SameAs([.. half, .. Prompt, .. half]) ? half : text;
    }
}
