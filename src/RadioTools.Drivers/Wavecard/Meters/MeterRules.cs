using static RadioTools.Wavecard.MeterSettings;

namespace RadioTools.Wavecard;

/// <summary>Finds settings that would do nothing, erase the log or deafen the meter, which accepts them all.</summary>
/// <param name="actual">What the meter has: the wanted settings, and those of <see cref="Context"/>.</param>
internal sealed class MeterRules(MeterAccess meter, Arguments actual, IReadOnlyList<SettingValue> wanted)
{
    private const int Saturday = 6;

    /// <summary>The settings by which the others are judged.</summary>
    public static readonly MeterSetting[] Context = [LogMode, LogRecords, LogDay, DetectionPeriod, HighAlarm];

    public MeterReach Reach => new(meter, Outcome);

    public void Check(SettingValue value)
    {
        var setting = Find(value.Setting.Name);
        if (setting is { IsTemperature: true } && !IsExact((double)value.Value!))
        {
            var allowed = meter.Model.IsPlatinum
                ? "a number of at most six digits"
                : "-55 to 125 °C, in steps of 0.0625";
            throw Values.Refuse(value.Value, $"{setting.Name} of a {meter.Model.Model}", allowed);
        }
    }

    public void CheckHasEffect(SettingValue value)
    {
        if (Obstacle(Find(value.Setting.Name), value.Value) is { } obstacle)
        {
            throw meter.Link.Error(RadioErrorId.InvalidArgument, $"{obstacle} Nothing was written to {meter.Address}.");
        }
    }

    public string? DangerOf(Job job, SettingValue value)
    {
        var setting = Find(value.Setting.Name);
        if (setting is not null && MeterWakeup.Schedule.Contains(setting))
        {
            return Reach.DangerOf(job, setting);
        }

        var mode = Outcome(LogMode);
        var records = Actual(LogRecords);
        if (records is 0 || (setting != LogMode && !ScheduleOf(mode).Contains(setting)))
        {
            return null;
        }

        var log = records is null ? "log" : $"{records} logged value(s)";
        var effect =
            mode is Off
                ? $"stops the logging of {meter.Address}, and starting it again erases its {log}"
                : $"restarts the logging of {meter.Address}, which erases its {log}";
        return $"A change of {value.Setting.Name} {effect}. Save that first, with Get-WavecardReading -LogType Long.";
    }

    /// <summary>Words for a schedule that the meter's mode does not use, unless the caller chose that mode.</summary>
    public string? DoubtOf(SettingValue value)
    {
        var setting = Find(value.Setting.Name);
        var isSchedule = setting == LogPeriod || setting == LogDay || setting == LogHour;
        var mode = Outcome(LogMode);
        return isSchedule && Wanted(LogMode.Name) is null && !ScheduleOf(mode).Contains(setting)
            ? $"{meter.Address} has LogMode {mode}, so its {value.Setting.Name} does nothing until that is changed."
            : null;
    }

    private bool IsExact(double degrees) => meter.Model.Decode(meter.Model.Encode(degrees)) == degrees;

    private string? Obstacle(MeterSetting? setting, object? value)
    {
        if (setting == LogMode || setting == LogDay)
        {
            return ObstacleToCalendar();
        }

        if (value is not true)
        {
            return null;
        }

        // An exported row or a saved profile names the factory's recipient, and is then edited.
        var isAlarm = setting?.Number == MeterParameters.AlarmSwitches;
        if (isAlarm && Wanted(MeterRecipient.Name) is MeterRecipient.FactoryAddress)
        {
            return $"{setting!.Name} would go to the factory's address. "
                + $"Set {MeterRecipient.Name} to {MeterRecipient.ThisCard}.";
        }

        var isDetection = setting == HighDetection || setting == LowDetection;
        var detection = setting == HighAlarm ? HighDetection : LowDetection;
        var isThresholdAlarm = setting == HighAlarm || setting == LowAlarm;
        var missing = new List<string>();
        if (isThresholdAlarm && Outcome(detection) is false)
        {
            missing.Add($"{detection.Name} on");
        }

        if ((isThresholdAlarm || isDetection) && Outcome(DetectionPeriod) is 0)
        {
            missing.Add($"a {DetectionPeriod.Name} above 0");
        }

        return missing.Count == 0 ? null : $"{setting!.Name} does nothing without {string.Join(" and ", missing)}.";
    }

    private string? ObstacleToCalendar() =>
        (Outcome(LogMode), Outcome(LogDay)) switch
        {
            (Weekly or Monthly, _) when !meter.Model.IsTherm =>
                $"Weekly and monthly logging are not published for a {meter.Model.Model}.",
            (Weekly, > Saturday) => "A weekly log needs a LogDay from 0 (Sunday) to 6.",
            (Monthly, 0) => "A monthly log needs a LogDay from 1 to 28.",
            _ => null,
        };

    private object? Actual(MeterSetting setting) => actual.TryGetValue(setting.Name, out var value) ? value : null;

    /// <summary>The value once all is written.</summary>
    private object? Outcome(MeterSetting setting) => Wanted(setting.Name) ?? Actual(setting);

    private object? Wanted(string name) => wanted.FirstOrDefault(value => value.Setting.Name == name).Value;
}
