using RadioTools.Wavecard;

namespace RadioTools.Simulators;

/// <summary>What a module sends back, and how long it takes to begin.</summary>
internal sealed record ModuleAnswer(List<byte[]> Frames, int ThinkingMs)
{
    public static readonly ModuleAnswer None = new([], 0);

    public static ModuleAnswer Of(byte[] frame, int thinkingMs = 0) => new([frame], thinkingMs);
}

/// <summary>A repeater, or a second card whose host sends every frame back.</summary>
internal class DistantModule(string address, int type, int distance)
{
    /// <summary>Below 7, a repeater is advised.</summary>
    public const int WeakLevel = 4;

    protected const int QuickMs = 20;

    private int _answersToLose;

    public string Address => address;

    /// <summary>1 is in the card's own reach, and each further step needs a repeater.</summary>
    public int Distance => distance;

    public virtual int Group { get; init; }

    public bool IsReachable { get; protected set; } = true;

    public int Rssi { get; set; } = 14 + (WavecardAddress.Bytes(address).Xor(0) % 19);

    /// <summary>It listens once in each period, so a shorter wake-up cannot be relied on to reach it.</summary>
    public virtual int WakeupPeriodMs { get; protected set; } = 1000;

    public long Heard { get; private set; }

    private byte[]? LastHeard { get; set; }

    /// <summary>The requests that the radio part answers by itself.</summary>
    private byte[] TypeReply => [0xA0, (byte)type, (byte)Rssi, (byte)(WakeupPeriodMs / 1000), (byte)type];

    public ModuleAnswer Serve(byte[] request) =>
        request switch
        {
            [WavecardApplication.GetType] => ModuleAnswer.Of(TypeReply),
            [WavecardApplication.GetFirmware] => ModuleAnswer.Of([0xA8, 0x56, 0x00, 0xA3, 2, 2]),
            _ => ModuleAnswer.None,
        };

    /// <param name="isRelayed">The answer must fit into one frame.</param>
    public virtual ModuleAnswer Hear(byte[] request, bool isRelayed, IReadOnlyList<string>? route = null)
    {
        LastHeard = request;
        Heard++;
        var answer =
            type == WavecardApplication.CardType ? ModuleAnswer.Of(request, QuickMs) : Answer(request, route ?? []);
        if (answer.Frames.Count > 0 && _answersToLose > 0)
        {
            _answersToLose--;
            return ModuleAnswer.None;
        }

        return isRelayed && answer.Frames.Count > 1 ? ModuleAnswer.None : answer;
    }

    /// <summary>A payload with this module's address before it.</summary>
    public byte[] Signed(byte[] payload) => [.. WavecardAddress.Bytes(address), .. payload];

    public virtual Controls Controls() =>
        new()
        {
            ["Reachable"] = value => IsReachable = Values.ToBoolean(value, "Reachable"),
            ["Rssi"] = value => Rssi = Values.ToInteger(value, "Rssi", 0, 47),
            ["WakeupPeriod"] = value => WakeupPeriodMs = Values.ToInteger(value, "WakeupPeriod", 0, 10000),
            ["LoseNext"] = value => _answersToLose = Values.ToInteger(value, "LoseNext", 0, int.MaxValue),
        };

    public RadioSimulatedDevice Describe() => new(address, WavecardApplication.ModelOf(type), State());

    protected virtual ModuleAnswer Answer(byte[] request, IReadOnlyList<string> route) => Serve(request);

    protected virtual Arguments State() =>
        new()
        {
            ["Repeaters"] = distance - 1,
            ["Group"] = Group,
            ["Heard"] = Heard,
            ["LastHeard"] = LastHeard is null ? null : HexText.Format(LastHeard),
        };
}
