using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>Why a daemon refuses a message: the status of one with tokens, and the words of 2.x.</summary>
internal sealed record DaemonRefusal(int Status, string Words)
{
    public const int Other = 1;
    public const int NotJson = 2;
    public const int NoType = 3;
    public const int AgainstSchema = 4;
    public const int QueueFull = 8;
    public const int UnexpectedToken = 9;
}

/// <summary>A client's message as the daemon reads it, with the same checks and the same silent cuts.</summary>
internal sealed class DaemonRequest
{
    public const string Enumerate = "iqmeshNetwork_EnumerateDevice";

    private const int MostRawBytes = 56;

    public DaemonRequest(string text)
    {
        Text = text;
        var parser = new JsonParser(text);
        Json = parser.Parse() ?? [];
        Refusal =
            parser.Fault == JsonFault.None
                ? Check()
                : new(
                    DaemonRefusal.NotJson,
                    $"Json parse error: emsg=\"{(int)parser.Fault}\" eoffset=\"{parser.Offset}\" "
                );
    }

    public string Text { get; }

    public JsonObject Json { get; }

    public DaemonRefusal? Refusal { get; }

    public string? Type => Json.Text("mType");

    public string? Id => Data.Text("msgId");

    public long? TimeoutMs => Data.Number("timeout");

    public bool IsVerbose => Data["returnVerbose"] is true;

    public string? Mode => Body.Text("operMode");

    /// <summary>What goes to the coordinator, for the two raw types.</summary>
    public byte[] Dpa { get; private set; } = [];

    private JsonObject Data => Json.Child("data");

    private JsonObject Body => Data.Child("req");

    private DaemonRefusal? Check() =>
        Type switch
        {
            null => new(
                Json.Text("type") == "auth" ? DaemonRefusal.UnexpectedToken : DaemonRefusal.NoType,
                "Unsupported: mType.version=\"dpaV1.1.0.0\" "
            ),
            not (DaemonApi.Raw or DaemonApi.RawHdp or DaemonApi.Mode or DaemonApi.Version or Enumerate) => new(
                DaemonRefusal.Other,
                $"Unsupported: mType=\"{Type}\" key=\"{Type}.1.0.0\" "
            ),
            _ when Id is null => Invalid("required"),
            _ when Data["timeout"] is not (null or long) => Invalid("type", "timeout"),
            DaemonApi.Raw => ReadHex(),
            DaemonApi.RawHdp => ReadNumbers(),
            DaemonApi.Mode
                when Mode is not ("" or DaemonApi.Operational or DaemonApi.Forwarding or DaemonApi.Service) => Invalid(
                "enum",
                "req",
                "operMode"
            ),
            _ => null,
        };

    /// <summary>Digits with no separator are one number, of which the low byte is sent.</summary>
    private DaemonRefusal? ReadHex()
    {
        if (Body.Text("rData") is not { } hex)
        {
            return Body["rData"] is null ? Invalid("required", "req") : Invalid("type", "req", "rData");
        }

        var numbers = hex.Split(['.', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (numbers.Length == 0 || !numbers.All(number => number.All(Uri.IsHexDigit)))
        {
            var cause = numbers.Length == 0 ? "Invalid length value." : $"Unexpected format: from=\"{hex}\" ";
            return new(DaemonRefusal.Other, $"Unhandled exception: {cause}");
        }

        Dpa = [.. numbers.Take(MostRawBytes).Select(number => Convert.ToByte(("0" + number)[^2..], 16))];
        return null;
    }

    private DaemonRefusal? ReadNumbers()
    {
        if ((Body.Number("nAdr"), Body.Number("pNum"), Body.Number("pCmd")) is not ({ } node, { } number, { } command))
        {
            return Invalid("required", "req");
        }

        if ((Body["pData"] ?? new List<object?>()) is not List<object?> data || !data.TrueForAll(item => item is long))
        {
            return Invalid("type", "req", "pData");
        }

        var hwpid = Body.Number("hwpId") is >= 0 and { } given ? given : DpaMessage.AnyHwpid;
        var bytes = data.Take(DpaMessage.MaxData).Select(item => (byte)(long)item!);
        Dpa = [.. node.ToLittleEndian(2), (byte)number, (byte)command, .. hwpid.ToLittleEndian(2), .. bytes];
        return null;
    }

    private DaemonRefusal Invalid(string keyword, params string[] path)
    {
        var schema = "#/properties/data" + string.Concat(path.Select(name => $"/properties/{name}"));
        var place = "#/data" + string.Concat(path.Select(name => $"/{name}"));
        var words = $"Invalid request: mType=\"{Type}\" schema=\"{schema}\" keyword=\"{keyword}\" message=\"{place}\" ";
        return new(DaemonRefusal.AgainstSchema, words);
    }
}
