namespace RadioTools.Dpa;

/// <summary>A message from the gateway daemon, of any version.</summary>
internal sealed class DaemonReply(JsonObject message)
{
    /// <summary>In a daemon with tokens, these refusals say that a queue is full or has not started.</summary>
    private const int FirstQueueRefusal = 5;
    private const int LastQueueRefusal = 8;

    private readonly JsonObject _data = message.Child("data");

    public string? Type => message.Text("mType") ?? message.Text("type");

    public string? Id => _data.Text("msgId");

    public bool IsRefusal => Type == DaemonApi.Error;

    public bool AcceptsToken => Type == "auth_success";

    /// <summary>
    /// Null unless this denies access. The daemon's own words are not used, lest they quote the token.
    /// </summary>
    public string? Denial =>
        message.Number("code") switch
        {
            _ when Type is not ("auth_error" or "auth_failed") => null,
            1 or 2 => "it needs a token",
            5 => "the token has expired",
            6 => "the token was revoked",
            _ => "it does not know the token",
        };

    public string? Mode => Type == DaemonApi.Mode ? Result.Text("operMode") : null;

    /// <summary>A refusal in 2.x has no usable msgId, but quotes the message that it refuses.</summary>
    public string? RefusedText => IsRefusal ? Result.Text("wrongMsg") ?? Result.Text("message") : null;

    /// <summary>What the coordinator said unasked; null for any other message.</summary>
    public byte[]? Unasked => Type == DaemonApi.Raw && Id == DaemonApi.Unasked ? Dpa(Result.Text("rData")) : null;

    public byte[]? Confirmation => Dpa(Transaction.Text("confirmation"));

    public byte[]? Response => Dpa(Transaction.Text("response")) ?? Dpa(Result.Text("rData")) ?? ResponseOfNumbers();

    public bool IsExclusive => !IsRefusal && Status == DaemonApi.Exclusive;

    private long? Status => _data.Number("status");

    private JsonObject Result => _data.Child("rsp");

    /// <summary>The earliest daemons give an object in place of a list of one.</summary>
    private JsonObject Transaction =>
        _data["raw"] is List<object?> and [JsonObject first, ..] ? first : _data.Child("raw");

    /// <summary>Null when the text is no JSON object.</summary>
    public static DaemonReply? TryRead(string text) => new JsonParser(text).Parse() is { } json ? new(json) : null;

    public bool Answers(string id) => Id == id || RefusedText?.Contains($"\"{id}\"") == true;

    /// <summary>The coordinator's messages, then a notice unless the request ended as it should.</summary>
    /// <param name="request">What the daemon was asked to send.</param>
    public List<byte[]> ToFrames(byte[] request)
    {
        if (IsRefusal)
        {
            return [RefusalNotice()];
        }

        if (Fault(request) is { } fault)
        {
            return [DpaGatewayNotice.Frame(GatewayVerdict.Invalid, fault)];
        }

        List<byte[]> frames = Confirmation is { } confirmation ? [confirmation] : [];
        if (request[0] == DpaAddress.Broadcast && frames.Count > 0)
        {
            return frames;
        }

        frames.Add(Status >= 0 && Response is { } response ? response : FailureNotice(request));
        return frames;
    }

    private static byte[]? Dpa(string? hex)
    {
        var bytes = HexText.TryParse(hex ?? "", out _);
        return bytes is { Length: >= DpaMessage.HeaderSize and <= DpaFraming.LongestMessage } ? bytes : null;
    }

    private static bool HasHeaderOf(byte[] request, byte[] reply)
    {
        var isSameNode = reply[0] == request[0] || (DpaAddress.IsLocal(reply[0]) && DpaAddress.IsLocal(request[0]));
        return isSameNode && reply[2] == request[2] && (reply[3] & 0x7F) == (request[3] & 0x7F);
    }

    /// <summary>With no response all these numbers are 0, which the missing response bit gives away.</summary>
    private byte[]? ResponseOfNumbers()
    {
        var address = Result.Number("nAdr");
        var hwpid = Result.Number("hwpId");
        List<object?> parts = [address & 0xFF, address >> 8, Result["pNum"], Result["pCmd"], hwpid & 0xFF, hwpid >> 8];
        parts.AddRange([Result["rCode"], Result["dpaVal"], .. Result["pData"] as List<object?> ?? []]);
        if (parts.Count > DpaFraming.LongestMessage || !parts.TrueForAll(part => part is long and >= 0 and <= 0xFF))
        {
            return null;
        }

        byte[] response = [.. parts.Select(part => (byte)(long)part!)];
        return response[3].Bit(7) ? response : null;
    }

    private string? Fault(byte[] request)
    {
        if (Type is not (DaemonApi.Raw or DaemonApi.RawHdp) || Status is null)
        {
            return "it is not the reply to a DPA request";
        }

        if (Transaction.Text("request") is { Length: > 0 } sent && !request.SameAs(HexText.TryParse(sent, out _)))
        {
            return "the gateway sent other bytes than it was given";
        }

        var isStray = Response is { } response && !(response[3].Bit(7) && HasHeaderOf(request, response));
        return isStray ? "it holds the response to another request" : null;
    }

    private byte[] FailureNotice(byte[] request) =>
        Status switch
        {
            DaemonApi.TimedOut => DpaGatewayNotice.Frame(GatewayVerdict.NoAnswer),
            DaemonApi.QueueFull => DpaGatewayNotice.Frame(GatewayVerdict.Busy, "its queue is full"),
            DaemonApi.Exclusive => DpaGatewayNotice.Frame(GatewayVerdict.Busy, "another job holds the coordinator"),
            DaemonApi.BadRequest => DpaGatewayNotice.Frame(GatewayVerdict.Refused, "a bad request"),
            < 0 => DpaGatewayNotice.Frame(GatewayVerdict.NoAnswer, $"its interface failed with status {Status}"),
            0 when request[0] == DpaAddress.Temporary => DpaGatewayNotice.Frame(GatewayVerdict.NoAnswer),
            _ => DpaGatewayNotice.Frame(GatewayVerdict.Invalid, $"it has status {Status} and no message to go with it"),
        };

    private byte[] RefusalNotice()
    {
        var words = Result.Text("errorStr") ?? Result.Text("error") ?? _data.Text("statusStr") ?? "no reason given";
        if (
            Status is >= FirstQueueRefusal and <= LastQueueRefusal
            || words.StartsWith("daemon overload", StringComparison.Ordinal)
        )
        {
            return DpaGatewayNotice.Frame(GatewayVerdict.Busy, "its queue takes no more");
        }

        // The daemon's text quotes the request after these marks, and a request may hold a key.
        return DpaGatewayNotice.Frame(
            GatewayVerdict.Refused,
            words.Split(':', '=', '"', '{', '[')[0].TrimEnd('.', ' ')
        );
    }
}
