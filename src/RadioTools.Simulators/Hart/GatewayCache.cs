using RadioTools.Hart;

namespace RadioTools.Simulators;

/// <summary>Answers command 9 for a gateway's devices: from a publication, or fetched over the air and kept.</summary>
/// <param name="offersNewest">The code "not used" alone gives the newest publication.</param>
internal sealed class GatewayCache(RadioClock clock, bool hasPublications, bool offersNewest)
{
    private const int PublicationKeptMs = 3_600_000;
    private const int AnswerKeptMs = 60_000;
    private const int WeakGapMs = 20_000;
    private const int AirMs = 1500;
    private const byte UnknownCodeStatus = 0x30;
    private const int DynamicVariables = 4;

    private readonly Dictionary<(string Address, string Codes), Entry> _entries = [];

    public void Clear() => _entries.Clear();

    /// <returns>Null for a device that is out of reach, with nothing kept of it.</returns>
    public HartPdu? Answer(FieldDevice device, HartPdu request)
    {
        var asksForNewest = offersNewest && hasPublications && request.Data is [HartVariables.NotUsed];
        var codes = asksForNewest ? device.Published : request.Data;
        var isPublished = hasPublications && codes.SameAs(device.Published);
        var key = (device.Address, HexText.Format(codes));
        var isKept = _entries.TryGetValue(key, out var kept) && clock.Now < kept.Until;
        var hasNewer = isPublished && !(device.IsWeak && clock.Now < kept?.ReadyAt + WeakGapMs);
        if (device.IsReachable && (hasNewer || !isKept))
        {
            var readyAt = clock.Now + (isPublished ? 0 : AirMs);
            var until = readyAt + (isPublished ? PublicationKeptMs : AnswerKeptMs);
            var data = Measure(device, codes);
            _entries[key] = new(data, readyAt, until);
            return isPublished ? request.Answer(HartCodes.Success, data) : request.Answer(HartCodes.DelayStarted);
        }

        if (!isKept)
        {
            return null;
        }

        return clock.Now < kept!.ReadyAt
            ? request.Answer(HartCodes.DelayRunning)
            : request.Answer(HartCodes.Success, kept.Data);
    }

    /// <summary>The data of a device's response. It stops at the code "not used", as Nivis's modem does.</summary>
    public byte[] Measure(FieldDevice device, byte[] codes)
    {
        var variables = device.Variables;
        byte[] Slot(byte code)
        {
            var isDynamic = code - HartVariables.Primary is >= 0 and < DynamicVariables;
            var found = variables.TryGetValue(isDynamic ? code - HartVariables.Primary : code, out var known)
                ? known
                : new(null, Status: UnknownCodeStatus);
            return [code, found.Classification, found.Unit, .. HartVariables.WriteValue(found.Value), found.Status];
        }

        var slots = codes.Take(HartVariables.MostSlots).TakeWhile(code => code != HartVariables.NotUsed);
        return [0, .. slots.SelectMany(Slot), .. HartVariables.WriteStamp(clock.UtcNow.TimeOfDay)];
    }

    private sealed record Entry(byte[] Data, double ReadyAt, double Until);
}
