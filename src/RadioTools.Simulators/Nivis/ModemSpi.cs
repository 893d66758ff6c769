using RadioTools.Nivis;

namespace RadioTools.Simulators;

/// <summary>A modem's SPI build, the master: its transfers and polls, and the commands that set them.</summary>
/// <param name="take">Gets the frame that a transfer has collected.</param>
internal sealed class ModemSpi(SimulatedDevice modem, NivisDialect dialect, Arguments state, Action<byte[]> take)
{
    /// <summary>A request is followed by a poll after one tick, and repeated after two.</summary>
    public const int RepeatMs = 2 * TickMs;

    private const int TickMs = 250;
    private const int MainLoopMs = 1;
    private const int MostFill = 240;
    private const byte SlowestSpeedCode = 4;
    private const byte FastestSpeedCode = 7;
    private const int FirstSpeed = 100;

    private readonly Timers _poll = new(modem.Clock);
    private double? _collectsAnswerAt;

    public SpiBridge Bridge { get; } = new(modem);

    private int PeriodMs => (int)state["PollingPeriod"]!;

    public void Reset()
    {
        state["SpiSpeed"] = FirstSpeed;
        state["PollingPeriod"] = NivisBridge.UsualPeriodMs;
    }

    /// <param name="period">As an earlier program has left it.</param>
    public void Preset(string? period)
    {
        Reset();
        if (period is not null)
        {
            var data = NivisModem.Encode(NivisCommands.UpdatePolling, period);
            TrySet(NivisCommands.UpdatePolling, "PollingPeriod", data);
        }
    }

    public void Resume() => PollAfter(PeriodMs);

    public void Send(byte[] frame) => modem.Clock.Schedule(MainLoopMs, () => Transfer(frame));

    /// <returns>Null for a command that both builds answer alike.</returns>
    public (int Class, int Type, byte[] Data)? AnswerTo(NivisCommand command, NivisFrame request) =>
        command.Name switch
        {
            "MaxSpiSpeed" => (NivisCommands.Api, request.Type, [FastestSpeedCode]),
            "UpdateSpiSpeed" => Verdict(
                request.Data is [>= SlowestSpeedCode and <= FastestSpeedCode]
                    && TrySet(command, "SpiSpeed", request.Data)
            ),
            "UpdatePollingFrequency" => Verdict(TrySet(command, "PollingPeriod", request.Data)),
            "MaxUartSpeed" or "UpdateUartSpeed" => (NivisCommands.Nack, NivisCommands.Unsupported, []),
            _ => null,
        };

    private static (int, int, byte[]) Verdict(bool isAccepted) =>
        isAccepted
            ? (NivisCommands.Ack, NivisCommands.ChangeAccepted, [])
            : (NivisCommands.Nack, NivisCommands.CommandError, []);

    private bool TrySet(NivisCommand command, string name, byte[] data)
    {
        if (data.Length != 1 || command.Request.Get(data, "Value") is not int value)
        {
            return false;
        }

        state[name] = value;
        modem.Writes++;
        return true;
    }

    /// <summary>Any transfer starts the period anew.</summary>
    private void PollAfter(double delayMs) => _poll.Restart(delayMs, () =>
        {
            if (modem.Wire.Host is not null)
            {
                _collectsAnswerAt = null;
                Transfer(NivisCodec.Response(NivisCommands.Api, NivisCommands.Polling.NumberIn(dialect)!.Value, 0));
            }
        });

    /// <summary>The first frame that comes in is clocked to its end with fill. What follows it is lost.</summary>
    private void Transfer(byte[] frame)
    {
        byte[]? collected = null;
        var decoder = new NivisCodec(dialect.ToString()).CreateDecoder(Way.Sent)!;
        decoder.FrameFound = found => collected ??= found;
        decoder.Feed([.. frame.Select(Bridge.Shift)]);
        for (var fill = 0; collected is null && decoder.IsMidFrame && fill < MostFill; fill++)
        {
            decoder.Feed([Bridge.Shift(NivisCodec.Start)]);
        }

        Bridge.Deselect();
        var isRequest = (frame[1] & NivisCodec.ResponseBit) == 0;
        _collectsAnswerAt = isRequest ? modem.Clock.EventTime + TickMs : _collectsAnswerAt;
        PollAfter(_collectsAnswerAt - modem.Clock.EventTime ?? PeriodMs);
        if (collected is not null)
        {
            take(collected);
        }
    }
}
