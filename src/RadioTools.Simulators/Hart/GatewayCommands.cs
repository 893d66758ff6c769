using RadioTools.Hart;

namespace RadioTools.Simulators;

/// <summary>A gateway's answers to HART commands, for itself and for the devices behind it.</summary>
/// <param name="isNivis">False behaves as the gateways in the published captures.</param>
internal sealed class GatewayCommands(bool isNivis, GatewayCache cache, Func<List<FieldDevice>> listDevices)
{
    private const int RelayHeadSize = 3;
    private const byte HartRevision = 7;
    private const byte GatewayProfile = 132;
    private const byte FieldProfile = 129;

    /// <summary>The byte count of Nivis's refusals of command 77, whatever follows it.</summary>
    private const byte OvercountedRefusal = 14;

    private const int ByteCountAt = 1 + HartAddress.Size + 1;

    public FieldDevice Gateway { get; } = new(isNivis ? "F981000002" : "264E0000D2", "Simulated gateway");

    /// <returns>Frames without their check bytes. A device that is out of reach draws two.</returns>
    public List<byte[]> Answer(HartPdu request)
    {
        var own = HartAddress.InRequest(Gateway.Address);
        if (request.Address is [var polling])
        {
            var isIdentify = polling is 0 or 0x80 && request.Command == HartCommands.Identify.Number;
            var asked = isNivis ? request with { Address = HexText.Parse(Gateway.Address) } : request;
            return isIdentify ? [AnswerOwn(asked).ToBytes()] : [];
        }

        if (!HartAddress.Same(request.Address, own))
        {
            return isNivis
                ? AnswerFor(request) is { } answer
                    ? [answer.ToBytes()]
                    : OutOfReach(request)
                : [];
        }

        if (request.Inner is not { } inner)
        {
            return [AnswerOwn(request).ToBytes()];
        }

        if (AnswerFor(inner) is not { } relayed)
        {
            return OutOfReach(request);
        }

        var route = request.Data.Slice(0, RelayHeadSize - 1);
        return HartCodes.IsPending(relayed.Code!.Value)
            ? [Refuse(request, relayed.Code.Value)]
            : [request.Answer(HartCodes.Success, [.. route, .. relayed.ToBytes()]).ToBytes()];
    }

    private static byte[] TagOf(FieldDevice device) => device.Tag.PadRight(HartCommands.TagSize, '\0').AsAscii();

    private byte[] IdentityOf(FieldDevice device)
    {
        var address = HexText.Parse(device.Address);
        var isGateway = device == Gateway;
        byte flags = isGateway && !isNivis ? (byte)0x0C : (byte)0;
        byte[] revisions = [5, HartRevision, 1, 1, 0, flags];
        byte[] counters = [5, 0, 0, 0, 0];
        byte[] makers = [0, 0, 0, 0];
        var profile = isGateway ? GatewayProfile : FieldProfile;
        return [0xFE, .. address.Slice(0, 2), .. revisions, .. address.Slice(2), .. counters, .. makers, profile];
    }

    private List<byte[]> OutOfReach(HartPdu request) =>
        [Refuse(request, HartCodes.DelayStarted), Refuse(request, HartCodes.DelayDead)];

    private byte[] Refuse(HartPdu request, int code)
    {
        var frame = request.Answer(code).ToBytes();
        if (isNivis && request.Inner is not null)
        {
            frame[ByteCountAt] = OvercountedRefusal;
        }

        return frame;
    }

    /// <summary>Null for a device that is unknown or out of reach.</summary>
    private HartPdu? AnswerFor(HartPdu request)
    {
        var device = listDevices().Find(one => HartAddress.Same(HexText.Parse(one.Address), request.Address));
        if (device is null)
        {
            return null;
        }

        var readsVariables = request.Spec == HartCommands.ReadVariables && request.Data.Length > 0;
        return readsVariables ? cache.Answer(device, request) : AnswerCommon(device, request);
    }

    private HartPdu AnswerOwn(HartPdu request)
    {
        var devices = listDevices().FindAll(device => device.IsReachable);
        if (request.Spec == HartCommands.ReadCapabilities)
        {
            // Nivis's gateway counts too few.
            var detected = isNivis ? Math.Max(0, devices.Count - 1) : devices.Count + 1;
            return request.Answer(HartCodes.Success, [1, 1, 250, .. detected.ToBigEndian(2), 2, 1, 3]);
        }

        if (request.Get("Index") is not int index)
        {
            return AnswerCommon(Gateway, request);
        }

        if (devices.Prepend(Gateway).ElementAtOrDefault(index) is not { } listed)
        {
            return request.Answer(HartCodes.InvalidSelection);
        }

        byte[] cardChannelAndMaker = [0, 0, 0, 0];
        byte[] entry = [.. cardChannelAndMaker, .. HexText.Parse(listed.Address), HartRevision, .. TagOf(listed)];
        return request.Answer(HartCodes.Success, [.. request.Data, .. entry]);
    }

    private HartPdu AnswerCommon(FieldDevice device, HartPdu request) =>
        request.Spec switch
        {
            { } known when !known.Request.Fits(request.Data.Length) => request.Answer(HartCodes.TooFewBytes),
            var spec when spec == HartCommands.Identify => request.Answer(HartCodes.Success, IdentityOf(device)),
            var spec when spec == HartCommands.ReadTag => request.Answer(HartCodes.Success, TagOf(device)),
            var spec when spec == HartCommands.ReadVariables => request.Answer(
                HartCodes.Success,
                cache.Measure(device, request.Data)
            ),
            _ => request.Answer(HartCodes.NotImplemented),
        };
}
