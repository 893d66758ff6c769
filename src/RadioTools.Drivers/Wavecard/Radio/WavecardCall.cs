namespace RadioTools.Wavecard;

/// <summary>A point-to-point request.</summary>
internal sealed record WavecardCall(string Address, IReadOnlyList<string> Via, byte[] Data)
{
    public int Command { get; init; } = WavecardCommands.SendFrame;

    /// <summary>The answer starts with the request's code plus 0x80, as a Coronis module's does.</summary>
    public bool IsForModule { get; init; }

    public int Attempts { get; init; } = 1;

    /// <summary>For an answer of many frames.</summary>
    public int ExtraMs { get; init; }

    public static void CheckRoute(IReadOnlyList<string> via)
    {
        if (via.Count > WavecardAddress.MaxRepeaters)
        {
            throw RadioException.Argument($"A route has at most {WavecardAddress.MaxRepeaters} repeaters.");
        }
    }

    public static void CheckPayload(byte[] data, int repeaters = 0)
    {
        var limit = WavecardCommands.PayloadLimit(repeaters);
        if (data.Length > limit)
        {
            var way = repeaters == 0 ? "sent directly" : $"through {repeaters} repeater(s)";
            var message = $"A frame {way} carries at most {limit} bytes, and {data.Length} were given. Split the data.";
            throw RadioException.Argument(message);
        }
    }

    public void Check()
    {
        CheckRoute(Via);
        CheckPayload(Data, Via.Count);
    }

    /// <param name="abandoned">The code of an earlier request to this module, whose answer may still come.</param>
    public bool IsAnsweredBy(WavecardFrame frame, byte? abandoned)
    {
        if (frame.Command == WavecardCommands.ReceptionError)
        {
            return true;
        }

        var isPointToPoint =
            frame.Command
            is WavecardCommands.ReceivedFrame
                or WavecardCommands.ReceivedRelayed
                or WavecardCommands.ReceivedMultiframe
                or WavecardCommands.ServiceResponse;
        if (!isPointToPoint || frame.Address != Address || frame.Payload is not { } payload)
        {
            return false;
        }

        var asked = Data.Length > 0 ? Data[0] : -1;
        var code = payload.Length > 0 ? payload[0] : -1;
        if (code == (asked | WavecardApplication.ReplyBit) || frame.Command == WavecardCommands.ReceivedMultiframe)
        {
            return true;
        }

        var asksForValues = asked is WavecardApplication.ReadCurrent or WavecardApplication.ReadShortLog;
        var isAlarm = code == WavecardApplication.Alarm && asked != code && (frame is WavecardAlarm || asksForValues);
        var isLate = code == (abandoned | WavecardApplication.ReplyBit);
        return !IsForModule && !isAlarm && !isLate;
    }
}
