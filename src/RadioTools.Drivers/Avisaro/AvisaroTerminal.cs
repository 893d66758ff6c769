using System.Text.RegularExpressions;

namespace RadioTools.Avisaro;

/// <summary>The module's answer to a text command.</summary>
public sealed class AvisaroAnswer : RadioResult
{
    internal AvisaroAnswer(string command, byte[] data, IRadioPort port)
    {
        Command = command;
        Data = data;
        Port = port;
    }

    public string Command { get; }

    /// <summary>The answer's bytes, which for READ need not be text.</summary>
    public byte[] Data { get; }

    public string Text => Encoding.UTF8.GetString(Data);

    public override string ToString() => Text;
}

/// <summary>The text interface: a command line, and its answer up to the prompt.</summary>
internal sealed class AvisaroTerminal(Link link, AvisaroSynchronizer synchronizer)
{
    private const int NetworkMs = 20000;
    private const int FileQuietMs = 100;

    private readonly AvisaroTextCopies _copies = new(link);

    /// <summary>Refuses the commands after which the module would not give its usual prompt.</summary>
    public static void Check(string line)
    {
        AvisaroTextCommands.Encode(line);
        var words = line.ToUpperInvariant().Split([' '], StringSplitOptions.RemoveEmptyEntries);
        var refusal = words switch
        {
            ["STREAM", ..] =>
                "STREAM blocks all commands until its stop sequence. Use Receive-AvisaroData and Send-AvisaroData.",
            ["PROMPT", ..] =>
                "RadioTools finds the end of each answer by the factory prompt, so it does not change it.",
            ["WS", ..] => "WS writes the next 512 bytes on the line to the card, and those would be RadioTools' own. "
                + "Copy a file with Send-AvisaroData -RemotePath.",
            ["LOAD"] =>
                "LOAD with no file takes all further input as a script. Put the script on the SD card and name it.",
            ["LISTEN" or "RUN", .., "WAIT" or "AUTOWAIT"] =>
                "That form of WAIT locks the interface with no timeout. Leave it out.",
            _ => null,
        };
        if (refusal is not null)
        {
            throw RadioException.Unsupported(refusal);
        }
    }

    public string Run(Job job, string line) => Encoding.UTF8.GetString(RunForBytes(job, line));

    /// <summary>Text has no checksum, so an answer that must end in certain words is held to them.</summary>
    public string Run(Job job, string line, string ending)
    {
        var answer = Run(job, line);
        if (Regex.IsMatch(answer, $@"{ending}\s*$"))
        {
            return answer;
        }

        var message =
            $"'{Values.Shorten(answer.Trim())}' is no answer to {AvisaroTextCommands.VerbOf(line)}. "
            + "Check the cable, and ask again.";
        throw link.Error(RadioErrorId.InvalidReply, message);
    }

    public byte[] RunForBytes(Job job, string line)
    {
        using (link.Begin(job))
        {
            if (line.Trim().Equals("ERR?", StringComparison.OrdinalIgnoreCase))
            {
                ClearOwnError(job);
            }

            var isSafe = AvisaroTextCommands.EffectOf(line) <= Effect.Sets;
            return link.Outages.Outlast(job, AvisaroTextCommands.VerbOf(line), isSafe, () =>
                ExchangeBeyondDoubt(job, line)
            );
        }
    }

    public void Echo(Job job)
    {
        var token = synchronizer.Recovery.NextToken();
        if (Run(job, $"ECHO {token}").Trim() == token)
        {
            return;
        }

        synchronizer.LoseTextStep();
        const string Message = "The module did not echo what was sent. Check the cable and the baud rate.";
        throw link.Error(RadioErrorId.InvalidReply, Message);
    }

    public AvisaroSession Open(Job job)
    {
        synchronizer.Prepare(job);
        return new AvisaroSession(link);
    }

    /// <summary>Throws for a refusal.</summary>
    /// <returns>The answer, without a copy of the command line in front.</returns>
    public string Checked(string verb, string line, string answer)
    {
        var repeatsLine =
            answer.StartsWith(line + "\r", StringComparison.Ordinal) || (answer == line && verb != "READ");
        if (repeatsLine)
        {
            answer = answer[line.Length..].TrimStart('\r', '\n');
        }

        var mayLookLikeError = verb == "ERR?" || (verb == "ECHO" && line.Contains("ERR"));
        if (mayLookLikeError || AvisaroTextCommands.ErrorIn(answer) is not { } code)
        {
            return answer;
        }

        synchronizer.Recovery.CausedLastError = false;
        var message = $"The module refused {verb} with {AvisaroErrors.Explain(code)}";
        throw link.Error(RadioErrorId.DeviceRejected, message, code);
    }

    /// <summary>A read whose answer may be a copy is asked again, behind a fence. ERR? tells its error only once.</summary>
    private byte[] ExchangeBeyondDoubt(Job job, string line)
    {
        var answer = Exchange(job, line);
        var isRead = AvisaroTextCommands.EffectOf(line) == Effect.Reads && AvisaroTextCommands.VerbOf(line) != "ERR?";
        if (isRead && _copies.IsLastInDoubt)
        {
            synchronizer.LoseTextStep();
            link.TryPrecaution(() => answer = Exchange(job, line));
            synchronizer.TextWasAnswered();
        }

        return answer;
    }

    private byte[] Exchange(Job job, string line)
    {
        var verb = AvisaroTextCommands.VerbOf(line);
        var isSafe = AvisaroTextCommands.EffectOf(line) == Effect.Reads;
        var networkMs = verb is "PING" or "CONNECT" ? NetworkMs : 0;
        var waitMs = job.TimeoutMs ?? ((link.Settings.TimeoutMs ?? AvisaroPackets.AnswerMs) + networkMs);

        // File data has no framing, and may hold the prompt's bytes.
        var quietMs = verb is "READ" or "RS" ? FileQuietMs : 0;
        for (var attempt = 1; ; attempt++)
        {
            using var session = Open(job);
            synchronizer.LoseTextStep();
            session.Write(AvisaroTextCommands.Encode(line));
            if (ReadAnswer(job, session, line, waitMs, quietMs) is { } bytes)
            {
                synchronizer.TextWasAnswered();
                var answer = Checked(verb, line, bytes.AsText());
                return bytes.Slice(bytes.Length - answer.Length);
            }

            if (!isSafe || attempt > Math.Min(1, link.Retries(job)))
            {
                var remedy = link.Receiver.DescribeSilence(
                    "A running script turns the command interface off, and the prompt must be the factory one."
                );
                throw link.Timeout(verb, waitMs, attempt, !isSafe, remedy);
            }

            link.Statistics.Retries++;
        }
    }

    /// <summary>A line that doubles an answer must not make the last fence's echo pass for this one.</summary>
    private byte[]? ReadAnswer(Job job, AvisaroSession session, string line, int waitMs, int quietMs)
    {
        byte[]? Read() => _copies.Read(job, session, AvisaroTextCommands.Encode(line), waitMs, quietMs);
        var answer = Read();
        var isOldEcho =
            synchronizer.Recovery.LastFence is { } token && answer?.AsText().Trim() == token && !line.Contains(token);
        return isOldEcho ? Read() : answer;
    }

    /// <summary>ERR? names the last error and forgets it.</summary>
    private void ClearOwnError(Job job)
    {
        synchronizer.Prepare(job);
        if (synchronizer.Recovery.CausedLastError)
        {
            link.TryPrecaution(() => Exchange(job, "ERR?"));
            synchronizer.Recovery.CausedLastError = false;
            job.Warn($"{link.Settings.Name}: Clearing the module's command line made it forget any earlier error.");
        }
    }
}
