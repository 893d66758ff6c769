using RadioTools.Wavecard;
using static RadioTools.Wavecard.MeterParameters;

namespace RadioTools.Simulators;

/// <summary>
/// A meter's parameters. Like the real one, it keeps a value outside its limits and reports success, and gives FF for
/// a number or size that it does not know. The numbers are the handbook's own, apart from the driver's table.
/// </summary>
internal sealed class MeterMemory
{
    public const byte LogPeriod = 0x80;
    public const byte DetectionPeriod = 0x23;
    public const byte PollingGroup = 0x85;
    public const byte WakeupPeriod = 0x03;
    public const byte AlarmRetries = 0x19;
    public const byte AlarmRetryDelay = 0x1A;

    private const byte LogsByPeriod = 0x04;
    private const byte Hourly = 0x0B;

    private readonly MeterImage _values = [];

    /// <summary>As from the factory, but for an hourly log.</summary>
    public MeterMemory(WavecardMeter meter)
    {
        this[OperatingMode] = [LogsByPeriod];
        this[ApplicationStatus] = [0x80];
        this[RecordCount] = [0, 0];
        this[LogPeriod] = [Hourly];
        if (meter.IsTherm)
        {
            AddThermDefaults(meter);
            AddWakeupDefaults();
        }
    }

    public byte Mode => this[OperatingMode][0];

    /// <summary>Bits 3 and 2 of the mode: off, by period, weekly or monthly.</summary>
    public int Logging => (Mode >> 2) & 3;

    public MeterRecipient? Recipient => MeterRecipient.Read(_values);

    public byte[] this[byte number]
    {
        get => _values[number];
        set => _values[number] = value;
    }

    /// <summary>Null for a request that the meter cannot make out.</summary>
    public byte[]? Read(byte[] request)
    {
        if (request is not [_, > 0 and <= MostInRequest and var count, ..] || request.Length != 2 + (2 * count))
        {
            return null;
        }

        KeyValuePair<byte, byte[]> Item(byte[] asked) =>
            new(asked[0], Knows(asked[0], asked[1]) ? this[asked[0]] : [.. Enumerable.Repeat(Refused, asked[1])]);

        var reply = Join(0x90, [.. request.Slice(2).InGroupsOf(2).Select(Item)]);
        return reply.Length <= WavecardCommands.MaxPayload ? reply : null;
    }

    /// <inheritdoc cref="Read"/>
    public byte[]? Write(byte[] request, bool keeps)
    {
        if (Split(request) is not { Count: > 0 and <= MostInRequest } values)
        {
            return null;
        }

        List<byte> reply = [0x91, (byte)values.Count];
        foreach (var value in values)
        {
            var isTaken = value.Key != RecordCount && Knows(value.Key, value.Value.Length);
            if (isTaken && keeps)
            {
                this[value.Key] = value.Value;
            }

            reply.AddRange([value.Key, isTaken ? Updated : Refused]);
        }

        return [.. reply];
    }

    public void SendAlarmsTo(MeterRecipient recipient) => recipient.Write(_values);

    /// <summary>A period that is out of range acts as 1 s.</summary>
    public int PeriodMs(byte number) => 1000 * (this[number] is [>= 1 and <= 10 and var seconds] ? seconds : 1);

    /// <summary>The period of an off day or a window; null where the ordinary one holds.</summary>
    public int? ScheduledPeriodMs(DateTime time)
    {
        var daysFromMonday = ((int)time.DayOfWeek + 6) % 7;
        if (this[WakeupScheme].Bit(1) && this[0x09].Bit(daysFromMonday))
        {
            return 10_000;
        }

        if (!this[WakeupScheme].Bit(0) || !this[0x08].Bit(daysFromMonday))
        {
            return null;
        }

        // Only the starts are published, so each window is taken to last until the other begins.
        int HoursSince(byte start) => (time.Hour - (this[start][0] % 24) + 24) % 24;
        return HoursSince(0x04) <= HoursSince(0x06) ? PeriodMs(0x05) : PeriodMs(0x07);
    }

    private void AddWakeupDefaults()
    {
        this[PollingGroup] = [0];
        this[WakeupScheme] = [0];
        this[WakeupPeriod] = [1];
        this[0x04] = [7];
        this[0x05] = [1];
        this[0x06] = [18];
        this[0x07] = [1];
        this[0x08] = [0xFF];
        this[0x09] = [0];
    }

    private bool Knows(byte number, int size) => _values.TryGetValue(number, out var value) && value.Length == size;

    private void AddThermDefaults(WavecardMeter meter)
    {
        var high = meter.Encode(meter.IsPlatinum ? 24 : 26);
        var low = meter.Encode(meter.IsPlatinum ? 20 : 16);
        foreach (var probe in ThresholdWatch.FirstParameters)
        {
            this[probe] = high;
            this[(byte)(probe + 1)] = low;
            this[(byte)(probe + 2)] = [4];
            this[(byte)(probe + 3)] = [4];
        }

        this[0x81] = [8];
        this[0x82] = [1];
        this[0x83] = [8];
        this[DetectionPeriod] = [0];
        this[AlarmSwitches] = [0];
        this[AlarmRetries] = [3];
        this[AlarmRetryDelay] = [60];
        foreach (var (number, size) in MeterRecipient.Parameters)
        {
            this[number] = new byte[size];
        }

        this[AlarmRecipient] = WavecardAddress.Bytes(MeterRecipient.FactoryAddress);
        if (meter.IsPlatinum)
        {
            this[0x0C] = [0];
        }
    }
}
