using static RadioTools.Wavecard.MeterSettings;

namespace RadioTools.Wavecard;

/// <summary>
/// One write to a meter's parameters. The handbook wants a schedule in place before logging starts, and thresholds
/// before detection does, so whichever is concerned is stopped meanwhile.
/// </summary>
internal sealed class MeterChange(MeterAccess meter, Job job, IReadOnlyList<SettingValue> values)
{
    private readonly MeterImage _after = [];
    private MeterImage _before = [];

    /// <summary>The operating mode that the meter must end up in. It is known before anything is written.</summary>
    public byte? DueMode { get; private set; }

    public bool HasErasedLog { get; private set; }

    private IEnumerable<MeterSetting> Changed =>
        values.Select(value => Find(value.Setting.Name)).OfType<MeterSetting>();

    private string? GivenRecipient =>
        (string?)values.FirstOrDefault(value => value.Setting.Name == MeterRecipient.Name).Value;

    private bool SwitchesAlarmOn =>
        values.Any(value => value.Value is true && Find(value.Setting.Name)?.Number == MeterParameters.AlarmSwitches);

    /// <param name="mayChooseRecipient">The caller named none, not even the one that the meter has.</param>
    public void Run(bool mayChooseRecipient)
    {
        var looksAtRecipient = mayChooseRecipient && SwitchesAlarmOn;
        Prepare(looksAtRecipient);
        var claimsAlarms = GivenRecipient == MeterRecipient.ThisCard || (looksAtRecipient && IsUnclaimed());
        var mode = _after[MeterParameters.OperatingMode][0];
        DueMode = mode;
        var pause = new MeterPause(meter, _before[MeterParameters.OperatingMode][0], PausedMode(), mode);
        pause.Run(job, () => WriteParameters(claimsAlarms));
        HasErasedLog = RestartsLog() && LogMode.Read(meter.Model, _after) is not Off;
    }

    private void Prepare(bool withRecipient)
    {
        MeterSetting[] shared =
        [
            LogMode,
            HighAlarm,
            .. Changed.Where(setting => setting.Number == MeterParameters.WakeupScheme),
        ];
        _before = meter.Read(job, shared, withRecipient);
        foreach (var number in shared.Where(setting => setting.IsOn(meter.Model)).Select(setting => setting.Number))
        {
            _after[number] = _before.TryGetValue(number, out var data) ? data : throw Untold(number);
        }

        foreach (var (setting, value) in values)
        {
            Find(setting.Name)?.Write(meter.Model, _after, value);
        }

        if (GivenRecipient is not (null or MeterRecipient.ThisCard))
        {
            MeterRecipient.Parse(GivenRecipient).Write(_after);
        }
    }

    /// <summary>True while alarms go to the factory's address. Another card keeps its alarms, with a warning.</summary>
    private bool IsUnclaimed()
    {
        var recipient = MeterRecipient.Read(_before);
        if (recipient?.Address == MeterRecipient.FactoryAddress)
        {
            return true;
        }

        if (recipient?.Is(meter.CardAddress(job), meter.Via) != true)
        {
            job.Warn(
                $"{meter.Address} sends its alarms to {recipient?.ToString() ?? "an unknown recipient"}. "
                    + $"To get them here along this route, set {MeterRecipient.Name} to {MeterRecipient.ThisCard}."
            );
        }

        return false;
    }

    private bool RestartsLog() =>
        Changed.Contains(LogMode) || Changed.Intersect(ScheduleOf(LogMode.Read(meter.Model, _after))).Any();

    private byte PausedMode()
    {
        var paused = new MeterImage { [MeterParameters.OperatingMode] = _before[MeterParameters.OperatingMode] };
        if (RestartsLog())
        {
            LogMode.Write(meter.Model, paused, Off);
        }

        if (Changed.Intersect(DetectionRules).Any())
        {
            HighDetection.Write(meter.Model, paused, false);
            LowDetection.Write(meter.Model, paused, false);
        }

        return paused[MeterParameters.OperatingMode][0];
    }

    private void WriteParameters(bool claimsAlarms)
    {
        // The switches come after the recipient, so that no alarm is sent to the old one.
        static bool IsDue(KeyValuePair<byte, byte[]> value) =>
            value.Key is not (MeterParameters.OperatingMode or MeterParameters.AlarmSwitches);

        meter.Write(job, _after.Where(IsDue));
        if (claimsAlarms)
        {
            meter.ClaimAlarms(job, _after[MeterParameters.AlarmSwitches][0]);
        }
        else if (Changed.Any(setting => setting.Number == MeterParameters.AlarmSwitches))
        {
            meter.Write(job, _after.Where(value => value.Key == MeterParameters.AlarmSwitches));
        }
    }

    private RadioException Untold(byte number) =>
        meter.Link.Error(
            RadioErrorId.Unsupported,
            $"{meter.Address} does not tell its parameter 0x{number:X2}, so its logging and alarms were left alone."
        );
}
