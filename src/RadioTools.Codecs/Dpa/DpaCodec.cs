using System.Collections.Concurrent;

namespace RadioTools.Dpa;

/// <summary>Reads DPA traffic, and remembers what it shows of the devices: layouts follow their version.</summary>
internal sealed class DpaCodec(string variant) : Codec
{
    public const string Protocol = "Dpa";

    private const int ConfirmationCode = 0xFF;
    private readonly ConcurrentDictionary<int, DpaEnumerationResponse> _devices = new();
    private readonly List<DpaRequest> _recentRequests = [];
    private DpaConfirmation? _confirmation;
    private int? _assumedVersion;

    public DpaFraming Framing { get; } = DpaFraming.Named(variant);

    public override bool CarriesSecrets => true;

    public ConcurrentDictionary<int, byte[]> SensorTypes { get; } = new();

    /// <summary>The module ids that the driver has read, for later calls.</summary>
    public ConcurrentDictionary<int, string> ModuleIds { get; } = new();

    /// <summary>The same for versions that no enumeration gave.</summary>
    public ConcurrentDictionary<int, int> PolledVersions { get; } = new();

    public bool? IsSeries5 { get; set; }

    public int? DpaParam { get; set; }

    public DpaFrcRound? LastFrc { get; set; }

    public static DpaCodec Assuming(string variant, int? version) => new(variant) { _assumedVersion = version };

    public static DpaRequest ReadRequest(byte[] content, int? version)
    {
        var request = new DpaRequest
        {
            Content = content,
            Bytes = content,
            Data = content.Slice(DpaMessage.HeaderSize),
        };
        var rows = DpaCommands.Numbered(request.Peripheral, request.Command, version);
        return Name(request, rows.FindLast(row => row.Request.Fits(request.Data.Length)) ?? rows.LastOrDefault());
    }

    public DpaEnumerationResponse? Device(int node) => _devices.TryGetValue(Key(node), out var device) ? device : null;

    public int? VersionOf(int node) => Device(node)?.Version ?? _assumedVersion;

    public void Learn(DpaEnumerationResponse device)
    {
        if (device.Kind == Kinds.Startup)
        {
            Forget(device.Node);
        }

        _devices[Key(device.Node)] = device;
    }

    /// <summary>A broadcast stands for every node.</summary>
    public void Forget(int node)
    {
        foreach (var known in node == DpaAddress.Broadcast ? Enumerable.Range(1, DpaAddress.Temporary) : [Key(node)])
        {
            _devices.TryRemove(known, out _);
            SensorTypes.TryRemove(known, out _);
            ModuleIds.TryRemove(known, out _);
            PolledVersions.TryRemove(known, out _);
        }

        if (DpaAddress.IsLocal(node))
        {
            IsSeries5 = null;
            DpaParam = null;
        }
    }

    public override void Forget()
    {
        Forget(DpaAddress.Broadcast);
        Forget(DpaAddress.Coordinator);
    }

    public override FrameDecoder? CreateDecoder(Way way) => Framing.CreateDecoder();

    public override byte[] Frame(byte[] content)
    {
        var isResponse = content.Length > 3 && content[3].Bit(7);
        var longest = isResponse ? DpaFraming.LongestMessage : DpaMessage.HeaderSize + DpaMessage.MaxData;
        if (content.Length < DpaMessage.HeaderSize || content.Length > longest)
        {
            var message =
                "A DPA message is NADR (2 bytes), PNUM, PCMD, HWPID (2) "
                + $"and at most {DpaMessage.MaxData} data bytes, and {content.Length} bytes were given.";
            throw RadioException.Argument(message);
        }

        return Framing.Wrap(content, IsRequest(content, Way.Unknown));
    }

    public override byte[] Frame(RadioMessage message) =>
        message is DpaMessage dpa ? Framing.Wrap(dpa.Content, dpa is DpaRequest) : message.Bytes;

    protected override RadioMessage Parse(byte[] frame, Way way)
    {
        if (way != Way.Sent && Framing == DpaFraming.Bare && DpaGatewayNotice.TryRead(frame) is { } notice)
        {
            return notice;
        }

        if (Framing.Unwrap(frame) is not { } content)
        {
            return Framing.ReadControl(frame);
        }

        if (Framing is DpaCdcFraming)
        {
            way = frame[0] == '>' ? Way.Sent : Way.Received;
        }

        way = Framing.WayOf(frame) ?? way;
        if (content.Length is < DpaMessage.HeaderSize or > DpaFraming.LongestMessage)
        {
            return DpaInterfaceMessage.Raw(content, "a DPA message has 6 to 64 bytes");
        }

        if (ReadMessage(content, way) is not { } message)
        {
            return DpaInterfaceMessage.Raw(content, "a response has at least 8 bytes");
        }

        message.Framing = Framing;
        return message;
    }

    protected override void NoteDevices(RadioMessage received) => DpaSeenNodes.Note(Seen, received);

    private static int Key(int node) => DpaAddress.IsLocal(node) ? DpaAddress.Coordinator : node;

    private static bool IsStartup(byte[] content) =>
        content[2] == 0xFF && content[3] == DpaCommands.Information && content.Length > DpaMessage.HeaderSize + 5;

    private static bool IsConfirmation(byte[] content) =>
        content.Length == DpaMessage.HeaderSize + 5 && !content[3].Bit(7) && content[6] == ConfirmationCode;

    /// <summary>With no direction, a confirmation is told from a request of the same shape by its time slot.</summary>
    private static bool IsRequest(byte[] content, Way way)
    {
        if (content[3].Bit(7) || way == Way.Received)
        {
            return false;
        }

        var looksConfirmed =
            IsConfirmation(content) && !DpaAddress.IsLocal(content[0]) && content[9] is (>= 3 and <= 11) or 20;
        return way == Way.Sent || !(IsStartup(content) || looksConfirmed);
    }

    private static T Name<T>(T message, DpaCommand? spec)
        where T : DpaMessage
    {
        message.Spec = spec;
        message.Name = spec?.FullName ?? NameByNumber(message);
        return message;
    }

    private static string NameByNumber(DpaMessage message)
    {
        var isEmbedded = message.Peripheral is <= DpaPeripheral.FRC or DpaPeripheral.Explore;
        var peripheral = isEmbedded ? message.Peripheral.ToString() : $"0x{(int)message.Peripheral:X2}";
        return $"{peripheral}.0x{message.Command:X2}";
    }

    private static string? FaultOf(DpaResponse response, DpaCommand spec)
    {
        var length = response.Data.Length;
        if (!spec.Reply.Fits(length))
        {
            return $"{length} data byte(s) do not fit {spec.Reply}";
        }

        var asked = response.Request?.Data;
        var expected = asked is not null && spec.Request.Fits(asked.Length) ? spec.ReplySize?.Invoke(asked) : null;
        return expected is null || expected == length ? null : $"it has {length} data byte(s) instead of {expected}";
    }

    /// <returns>Null for a response that is cut short.</returns>
    private DpaMessage? ReadMessage(byte[] content, Way way)
    {
        var version = VersionOf(content[0]);
        if (IsRequest(content, way))
        {
            return Remember(ReadRequest(content, version));
        }

        if (IsConfirmation(content))
        {
            return _confirmation = Simple(new DpaConfirmation(), Kinds.Confirmation, content);
        }

        if (content[3].Bit(7) || IsStartup(content))
        {
            return content.Length >= DpaMessage.HeaderSize + 2 ? ReadResponse(content, version) : null;
        }

        return content.Length == DpaMessage.HeaderSize
            ? Simple(new DpaNotification(), Kinds.Notification, content)
            : ReadRequest(content, version);
    }

    private DpaRequest Remember(DpaRequest request)
    {
        // A few are kept, because another request may go out before this one's answer comes.
        _recentRequests.RemoveAll(request.HasHeaderOf);
        if (_recentRequests.Count == 8)
        {
            _recentRequests.RemoveAt(0);
        }

        _recentRequests.Add(request);
        Outdate(request);
        _confirmation = _confirmation?.HasHeaderOf(request) == true ? null : _confirmation;
        return request;
    }

    /// <summary>Drops what was learnt, where a request or one inside it makes that untrue.</summary>
    private void Outdate(DpaRequest request)
    {
        LastFrc = request.Name == "FRC.ExtraResult" ? LastFrc : null;
        DpaParam = request.Name == "Coordinator.SetDpaParams" ? null : DpaParam;
        if (DpaEffects.Reassigned(request) is { } node)
        {
            Forget(node);
        }

        if (request.Spec?.Job != DpaJob.Bridge)
        {
            DpaEffects.Embedded(request).ForEach(Outdate);
        }
    }

    private T Simple<T>(T message, string kind, byte[] content)
        where T : DpaMessage
    {
        message.Kind = kind;
        message.Content = content;
        message.Data = content.Slice(DpaMessage.HeaderSize);
        var spec = _recentRequests.Find(message.HasHeaderOf)?.Spec
            ?? DpaCommands.Numbered(message.Peripheral, message.Command, VersionOf(message.Node)).LastOrDefault();
        return Name(message, spec);
    }

    private DpaResponse ReadResponse(byte[] content, int? version)
    {
        var isStartup = IsStartup(content);

        // Without that flag, bit 7 of the code belongs to the user errors.
        var hasFlag = isStartup || DpaFeature.UnsolicitedFlag.IsIn(version ?? VersionOf(DpaAddress.Coordinator));
        var isUnsolicited = content[6].Bit(7) && hasFlag;
        var kind = isUnsolicited ? Kinds.Unsolicited : Kinds.Response;
        var plain = new DpaResponse { Content = content, Data = content.Slice(DpaMessage.HeaderSize + 2) };
        var request = isUnsolicited || isStartup ? null : _recentRequests.Find(plain.HasHeaderOf);
        var rows = DpaCommands.Numbered(plain.Peripheral, plain.Command, version);
        if (rows.Count == 0)
        {
            // An answer to a command that the device's version lacks is decoded all the same, where it fits.
            rows = DpaCommands
                .Numbered(plain.Peripheral, plain.Command, null)
                .FindAll(row => row.Reply.Fits(plain.Data.Length));
        }

        var spec =
            request?.Spec is { } asked && asked.IsIn(version) && asked.Reply.Fits(plain.Data.Length)
                ? asked
                : rows.FindLast(row => row.Reply.Fits(plain.Data.Length)) ?? rows.LastOrDefault();

        DpaResponse Fill(DpaResponse response)
        {
            response.Content = content;
            response.Data = plain.Data;
            response.Request = request;
            response.Kind = isStartup ? Kinds.Startup : kind;
            response.Status = (DpaStatus)(isUnsolicited ? content[6] & 0x3F : content[6]);
            response.Confirmation =
                request is not null && _confirmation?.HasHeaderOf(response) == true ? _confirmation : null;
            response.IsFromSeries5 = IsSeries5 == true;
            response.DpaValueType = DpaParam is { } param ? DpaFields.ValueTypes[param & 3] : null;
            return Name(response, spec);
        }

        Fill(plain);
        if (spec is null || plain.Status != DpaStatus.Ok)
        {
            return plain;
        }

        plain.Fault = FaultOf(plain, spec);
        if (plain.Fault is not null || spec.Create is null)
        {
            return plain;
        }

        var decoded = Fill(spec.Create());
        plain.Fault = decoded.Complete(this);
        return plain.Fault is null ? decoded : plain;
    }
}
