using RadioTools.Wavecard;

namespace RadioTools.Simulators;

/// <summary>A meter with a clock, a log and alarms. Its model is the product byte of its address.</summary>
internal sealed class SimulatedMeter : DistantModule
{
    private const int TwoProbes = 0x04;
    private const int BatteryLow = 0x01;
    private const int DallasProbeMs = 800;
    private const int PlatinumMs = 2500;
    private const int ShortLogMs = 50;
    private const int LongLogMs = 100;

    private readonly SimulatedCard _card;
    private readonly double?[] _inputs;
    private readonly SimulatedLog _log;
    private readonly MeterAlarms _alarms;
    private bool _isBatteryLow;
    private bool _ignoresWrites;
    private TimeSpan _lead;

    public SimulatedMeter(SimulatedCard card, string address, int distance, params double?[] inputs)
        : base(address, WavecardAddress.Product(address), distance)
    {
        Model = WavecardMeter.Of(WavecardAddress.Product(address))!;
        Memory = new(Model);
        (_card, _inputs) = (card, inputs);
        _log = new(Model, Memory, inputs);
        _alarms = new(card, this);
    }

    public WavecardMeter Model { get; }

    public MeterMemory Memory { get; }

    public DateTime Time => DateTime.Now + _lead;

    public override int Group
    {
        get => Model.IsTherm ? Memory[MeterMemory.PollingGroup][0] : base.Group;
        init
        {
            base.Group = value;
            Store(MeterMemory.PollingGroup, value);
        }
    }

    public override int WakeupPeriodMs
    {
        get => (Model.IsTherm ? Memory.ScheduledPeriodMs(Time) : null) ?? base.WakeupPeriodMs;
        protected set
        {
            base.WakeupPeriodMs = value;
            Store(MeterMemory.WakeupPeriod, value / 1000);
        }
    }

    private int Probes => Model.IsTherm && _inputs[1] is not null ? 2 : 1;

    private byte Status
    {
        get
        {
            var latched = Memory[MeterParameters.ApplicationStatus][0] & ~(TwoProbes | BatteryLow);
            return (byte)(latched | (Probes == 2 ? TwoProbes : 0) | (_isBatteryLow ? BatteryLow : 0));
        }
    }

    private int MeasuringMs =>
        Model switch
        {
            { IsTherm: false } => QuickMs,
            { IsPlatinum: true } => PlatinumMs,
            _ => Probes * DallasProbeMs,
        };

    public double? Input(int input) => _inputs[input];

    public override Controls Controls()
    {
        var controls = base.Controls();
        controls["A"] = value => SetInput(0, value is null ? null : Values.ToReal(value, "A"));
        if (_inputs.Length > 1)
        {
            controls["B"] = value => SetInput(1, value is null ? null : Values.ToReal(value, "B"));
        }

        controls["BatteryLow"] = value => SetBatteryLow(Values.ToBoolean(value, "BatteryLow"));
        controls["Records"] = value => _log.Records = Values.ToInteger(value, "Records", 0, Model.LogCapacity);
        controls["AddRecords"] = value => _log.Add(Values.ToInteger(value, "AddRecords", 0, Model.LogCapacity));
        controls["Newest"] = value => _log.Newest = ToDate(value, "Newest");
        controls["Clock"] = value => _lead = ToDate(value, "Clock") - DateTime.Now;
        controls["IgnoresWrites"] = value => _ignoresWrites = Values.ToBoolean(value, "IgnoresWrites");
        controls["Alarm"] = value => _alarms.Force(Values.ToInteger(value, "Alarm", 1, 255));
        return controls;
    }

    protected override Arguments State()
    {
        var state = base.State();
        state["A"] = _inputs[0];
        state["B"] = _inputs.ElementAtOrDefault(1);
        state["AlarmPending"] = _alarms.Pending is not null;
        state["Clock"] = Time;
        state["Records"] = _log.Records;
        state["OperatingMode"] = (int)Memory.Mode;
        return state;
    }

    protected override ModuleAnswer Answer(byte[] request, IReadOnlyList<string> route)
    {
        var longLogRequestSize = Model.IsFlow ? 6 : 5;
        switch (request)
        {
            case [WavecardApplication.ReadCurrent, ..]:
                var values = _inputs.SelectMany(Model.Encode);
                return ModuleAnswer.Of([0x81, Memory.Mode, Status, .. values], MeasuringMs);
            case [WavecardApplication.ReadShortLog]:
                return ModuleAnswer.Of([0x83, Memory.Mode, Status, .. _log.Short(Probes)], ShortLogMs);
            case [WavecardApplication.ReadClock]:
                return Quick([0x92, .. WavecardApplication.WriteDate(Time)]);
            case [WavecardApplication.WriteClock, ..]:
                return Quick([0x93, SetClock(request) ? MeterParameters.Updated : MeterParameters.Refused]);
            case [WavecardApplication.ReadParameters, ..]:
                Memory[MeterParameters.ApplicationStatus] = [Status];
                Memory[MeterParameters.RecordCount] = _log.Records.ToLittleEndian(2);
                return Quick(Memory.Read(request));
            case [WavecardApplication.WriteParameters, ..]:
                return Quick(WriteParameters(request));
            case [WavecardApplication.ConfigureAlarms, var switches] when Model.IsTherm:
                ConfigureAlarms(switches, route);
                return Quick([0xA3, MeterParameters.Updated]);
            case [WavecardApplication.AcknowledgeAlarm, var bits]:
                _alarms.Acknowledge(bits);
                return ModuleAnswer.None;
            case [var code, ..] when code == WavecardLogPage.RequestCode(Model) && request.Length == longLogRequestSize:
                return new(_log.Long(request), LongLogMs);
            default:
                return Serve(request);
        }
    }

    private static ModuleAnswer Quick(byte[]? reply) =>
        reply is null ? ModuleAnswer.None : ModuleAnswer.Of(reply, QuickMs);

    private static DateTime ToDate(object? value, string name)
    {
        var date = value as DateTime?;
        if (value is string text && DateTime.TryParse(text, CultureInfo.InvariantCulture, default, out var parsed))
        {
            date = parsed;
        }

        return date is { Year: >= WavecardApplication.FirstYear and <= WavecardApplication.LastYear }
            ? date.Value
            : throw Values.Refuse(value, name, "a date from 2000 to 2255");
    }

    /// <summary>Only a WaveTherm is known to have these as parameters.</summary>
    private void Store(byte number, int value)
    {
        if (Model.IsTherm)
        {
            Memory[number] = [(byte)value];
        }
    }

    private void SetInput(int input, double? value)
    {
        if (Model.IsPlatinum && value is null && _inputs[input] is not null)
        {
            _alarms.Raise(MeterAlarms.ProbeFaultBit);
        }

        _inputs[input] = value;
        _alarms.Review();
    }

    private void SetBatteryLow(bool isLow)
    {
        if (isLow && !_isBatteryLow)
        {
            _alarms.Raise(MeterAlarms.BatteryBit);
        }

        _isBatteryLow = isLow;
    }

    private bool SetClock(byte[] request)
    {
        var time = request.Length == 1 + WavecardApplication.DateSize ? WavecardApplication.ReadDate(request, 1) : null;
        if (time is not null && !_ignoresWrites)
        {
            _card.Writes++;
            _lead = time.Value - DateTime.Now;
        }

        return time is not null;
    }

    private byte[]? WriteParameters(byte[] request)
    {
        var wasLogging = Memory.Logging != 0;
        var reply = Memory.Write(request, keeps: !_ignoresWrites);
        _card.Writes++;
        if (
            Model.IsTherm
            && MeterParameters.Split(request)?.Exists(value => value.Key == MeterMemory.WakeupPeriod) == true
        )
        {
            base.WakeupPeriodMs = Memory.PeriodMs(MeterMemory.WakeupPeriod);
        }

        if (!wasLogging && Memory.Logging != 0)
        {
            _log.Start(Time);
        }

        _alarms.Review();
        return reply;
    }

    private void ConfigureAlarms(byte switches, IReadOnlyList<string> route)
    {
        if (!_ignoresWrites)
        {
            _card.Writes++;
            Memory[MeterParameters.AlarmSwitches] = [switches];
            Memory.SendAlarmsTo(new(_card.Address, [.. route.Reverse()]));
        }
    }
}
