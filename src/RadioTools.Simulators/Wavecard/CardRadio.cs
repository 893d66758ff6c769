using RadioTools.Wavecard;

namespace RadioTools.Simulators;

/// <summary>The card on the air: every exchange mode, with the time that it takes.</summary>
internal sealed class CardRadio(SimulatedCard card, List<DistantModule> modules)
{
    private const int FrameMs = 150;
    private const int ShortWakeupMs = 50;
    private const int TriesWithAcknowledgement = 4;
    private const int MostAnswers = 255;
    private const int AnyGroup = 0;
    private const byte Done = 0;
    private const byte Failed = 1;
    private const byte Direct = 1;
    private const byte Relayed = 2;
    private const byte NoRadioAcknowledge = 1;
    private const byte NoAnswer = 2;
    private const byte EndDevice = 0;

    private readonly Timers _exchange = new(card.Clock);

    public List<DistantModule> Modules => modules;

    private int WakeupMs =>
        card.Get<string>(WavecardParameters.WakeupType) == "Short"
            ? ShortWakeupMs
            : card.Get<int>(WavecardParameters.WakeupLength);

    private int HopMs => WakeupMs + FrameMs;

    private int AnswerWaitMs => card.Get<int>(WavecardParameters.RadioUserTimeout);

    private bool ReportsErrors => (card.Get<int>(WavecardParameters.ExchangeStatus) & 1) != 0;

    private bool ReportsEnds => (card.Get<int>(WavecardParameters.ExchangeStatus) & 2) != 0;

    private IEnumerable<DistantModule> Neighbours =>
        modules.Where(module => module is not NeighbourCard && Hears(module, 0));

    public void Abort() => _exchange.Cancel();

    /// <summary>Takes the cards that share the air now.</summary>
    public void Meet(IEnumerable<SimulatedCard> cards)
    {
        modules.RemoveAll(module => module is NeighbourCard);
        modules.InsertRange(0, cards.Where(other => other != card).Select(other => new NeighbourCard(card, other)));
    }

    public void Start(WavecardFrame request, int answer)
    {
        var route = card.Get<ValueCollection<string>>(WavecardParameters.RelayRoute);
        card.Set(WavecardParameters.RelayRoute, "None");
        var fits = (request.Payload?.Length ?? 0) <= WavecardCommands.PayloadLimit(route.Count);
        var isTaken = request.Fault is null && fits;
        if (!AsksForSignal(request))
        {
            card.Send(answer, [isTaken ? Done : Failed]);
        }

        if (!isTaken)
        {
            return;
        }

        switch (request.Command)
        {
            case WavecardCommands.SendPolling:
                Poll(request.Payload!);
                break;
            case WavecardCommands.SendBroadcast:
                Broadcast(request);
                break;
            case WavecardCommands.SendBroadcastMessage:
                Listeners(request).ForEach(module => module.Hear(request.Payload!, isRelayed: false));
                EndMessage();
                break;
            default:
                PointToPoint(request, route);
                break;
        }
    }

    /// <returns>How many stations took the frame, and the last one if all did.</returns>
    public (int Reached, DistantModule? Module) Walk(List<string> stations)
    {
        DistantModule? last = null;
        for (var i = 0; i < stations.Count; i++)
        {
            var next = modules.Find(module => module.Address == stations[i]);
            if (next is null || !Hears(next, last?.Distance ?? 0))
            {
                return (i, null);
            }

            last = next;
        }

        return (stations.Count, last);
    }

    private static bool AsksForSignal(WavecardFrame request) =>
        request.Command is WavecardCommands.RemoteRssi or WavecardCommands.LocalRssi;

    private static bool IsMessage(WavecardFrame request) =>
        request.Command is WavecardCommands.SendMessage or WavecardCommands.AnswerBroadcast;

    /// <summary>Gives each frame a status, the total, and an index that counts down.</summary>
    private static byte[][] Counted(List<byte[]> frames)
    {
        byte[] Count(byte[] frame, int at) => [Done, (byte)frames.Count, (byte)(frames.Count - at), .. frame];
        return [.. frames.Select(Count)];
    }

    private bool Hears(DistantModule module, int senderDistance) =>
        card.Defect != Air.DeafRadio
        && module.IsReachable
        && WakeupMs >= module.WakeupPeriodMs
        && Math.Abs(module.Distance - senderDistance) <= 1;

    private List<DistantModule> Listeners(WavecardFrame broadcast)
    {
        var group = broadcast.Data[0];
        return [.. Neighbours.Where(module => group == WavecardBroadcasts.Everyone || module.Group == group)];
    }

    private void Broadcast(WavecardFrame request)
    {
        var answers = new List<byte[]>();
        foreach (var module in Listeners(request).TakeWhile(_ => answers.Count < MostAnswers))
        {
            if (module.Hear(request.Payload!, isRelayed: true).Frames is [var answer, ..])
            {
                answers.Add(module.Signed(answer));
            }
        }

        var collectingMs = card.Get<int>(WavecardParameters.BroadcastTimeout) + (answers.Count * FrameMs);
        Finish(WakeupMs + collectingMs, WavecardCommands.ReceivedBroadcastAnswer, Counted(answers));
    }

    private void PointToPoint(WavecardFrame request, ValueCollection<string> route)
    {
        var (reached, module) = Walk([.. route, request.Address!]);
        if (module is null)
        {
            Miss(request, route.Count, reached);
            return;
        }

        var travelMs = (route.Count + 1) * (HopMs + FrameMs);
        if (AsksForSignal(request))
        {
            byte[] level = [(byte)module.Rssi];
            Finish(travelMs, request.Command + 1, level);
            return;
        }

        var isService = request.Command == WavecardCommands.SendService;
        var (frames, thinkingMs) = isService
            ? module.Serve(request.Payload!)
            : module.Hear(request.Payload!, route.Count > 0, route);
        if (IsMessage(request))
        {
            EndMessage();
        }
        else if (frames.Count == 0 || thinkingMs > AnswerWaitMs)
        {
            Fail(travelMs + AnswerWaitMs - FrameMs, route.Count, NoAnswer, EndDevice);
        }
        else if (frames.Count > 1)
        {
            var series = Counted(frames.ConvertAll(module.Signed));
            Finish(travelMs + (frames.Count * 2 * FrameMs), WavecardCommands.ReceivedMultiframe, series);
        }
        else if (isService)
        {
            Finish(travelMs, WavecardCommands.ServiceResponse, module.Signed(frames[0]));
        }
        else
        {
            var (command, data) = card.Reception(module, route, frames[0]);
            Finish(travelMs + thinkingMs, command, data);
        }
    }

    /// <summary>The frame stopped after <paramref name="reached"/> stations.</summary>
    private void Miss(WavecardFrame request, int repeaters, int reached)
    {
        // Of a message, the card follows only the first hop, and only by its acknowledgement.
        var wantsAck = card.Get<bool>(WavecardParameters.RadioAcknowledge);
        if (IsMessage(request) && (!wantsAck || reached > 0))
        {
            EndMessage();
            return;
        }

        var tryingMs = wantsAck ? TriesWithAcknowledgement * HopMs : HopMs + AnswerWaitMs;
        var silent = reached < repeaters ? (byte)(reached + 1) : EndDevice;
        Fail((reached * HopMs) + tryingMs, repeaters, wantsAck ? NoRadioAcknowledge : NoAnswer, silent);
    }

    private void Fail(double afterMs, int repeaters, byte cause, byte silent)
    {
        byte[] report = repeaters == 0 ? [Direct, cause] : [Relayed, NoAnswer, silent];
        Finish(afterMs, WavecardCommands.ReceptionError, ReportsErrors ? [report] : []);
    }

    private void Poll(byte[] payload)
    {
        var slotMs = card.Get<int>(WavecardParameters.PollingTime);
        var group = card.Get<int>(WavecardParameters.GroupNumber);
        var addresses = card.Get<ValueCollection<string>>(WavecardParameters.PollingRoute);
        var members = Neighbours.Where(module => group == AnyGroup || module.Group == group).ToList();
        byte[] Report(string address)
        {
            var answer = members.Find(module => module.Address == address)?.Hear(payload, isRelayed: true);
            return answer is { Frames: [var frame] } && answer.ThinkingMs <= slotMs
                ? [Done, .. WavecardAddress.Bytes(address), .. frame]
                : [Failed, .. WavecardAddress.Bytes(address)];
        }

        Finish(WakeupMs + (addresses.Count * slotMs), WavecardCommands.ReceivedPolling, [.. addresses.Select(Report)]);
    }

    private void EndMessage()
    {
        byte[] report = [Done];
        Finish(HopMs, WavecardCommands.EndOfMessage, ReportsEnds ? [report] : []);
    }

    private void Finish(double afterMs, int command, params byte[][] frames)
    {
        card.OnAirUntil = card.Clock.EventTime + afterMs;
        _exchange.Restart(afterMs, () => Array.ForEach(frames, data => card.Send(command, data)));
    }
}
