namespace RadioTools.Wavecard;

/// <summary>One meter's clock, logging, alarms and wake-up as named settings.</summary>
internal sealed class MeterSettingStore(MeterAccess meter) : SettingStore
{
    public static readonly SettingDefinition[] Definitions =
    [
        SettingDefinition.Of(MeterSettings.Clock),
        new(MeterClock.TimeName, value => MeterClock.ParseTime(value))
        {
            IsWritable = false,
            Field = MeterSettings.ClockTime,
        },
        .. MeterSettings.All.Where(setting => !IsRawByte(setting)).Select(Define),
        SettingDefinition.Of(MeterSettings.Recipient),
        .. MeterSettings.All.Where(IsRawByte).Select(Define),
        .. MeterWakeup.All.Select(Define),
    ];

    private readonly Arguments _actual = [];
    private IReadOnlyList<SettingValue> _wanted = [];
    private MeterRecipient? _recipient;

    /// <summary>The mode of a write that failed half way. Its values may be there with logging still off.</summary>
    private byte? _doubtedMode;

    private MeterRules Rules => new(meter, _actual, _wanted);

    public override Arguments Read(Job job, int? node, IReadOnlyList<SettingDefinition> settings)
    {
        var names = settings.Select(setting => setting.Name).ToList();
        _actual.Clear();
        try
        {
            ReadActual(job, names);
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Unsupported && names.Count == 0)
        {
            // A repeater's row asks for no setting. Its type may be known from earlier, so it is asked again.
            meter.Link.TryPrecaution(() => meter.AskType(job));
        }

        var values = new Arguments();
        foreach (var name in names.Where(_actual.ContainsKey))
        {
            values[name] = _actual[name];
        }

        return values;
    }

    public override bool Holds(SettingValue wanted, object? actual) =>
        wanted.Setting.Name switch
        {
            MeterClock.Name => MeterClock.Agree(wanted.Value, actual),
            MeterRecipient.Name when Equals(wanted.Value, _recipient?.ToString()) => true,
            _ => SettingDefinition.AreEqual(actual, wanted.Value),
        };

    public override void CheckTogether(IReadOnlyList<SettingValue> wanted, Arguments actual) => _wanted = wanted;

    public override void Check(int? node, SettingValue wanted) => Rules.Check(wanted);

    public override void CheckHasEffect(int? node, SettingValue wanted) => Rules.CheckHasEffect(wanted);

    public override string? DangerOf(Job job, int? node, SettingValue wanted) => Rules.DangerOf(job, wanted);

    public override string? DoubtOf(SettingValue wanted)
    {
        var shown = _actual.TryGetValue(MeterClock.TimeName, out var time) ? time as DateTime? : null;
        return
            wanted.Setting.Name == MeterClock.Name && MeterClock.DoubtOf(wanted.Value, shown, DateTime.Now) is { } doubt
            ? $"{meter.Address}: {doubt}"
            : null;
    }

    public override void Write(Job job, int? node, IReadOnlyList<SettingValue> values)
    {
        var deafness = values.Any(value => value.Setting.LinkOrder > 0) ? Rules.Reach.Deafness(job) : null;
        if (deafness is not null && meter.Via.Count == 0)
        {
            // Without this, the change could not be read back.
            meter.NeededWakeupMs = Rules.Reach.SleepMs;
        }

        meter.Visit(job, () => WriteValues(job, values));
        if (deafness is not null)
        {
            job.Warn(deafness);
        }
    }

    private static bool IsRawByte(MeterSetting setting) => setting is { IsWritable: false, Scope: MeterScope.All };

    private static SettingDefinition Define(MeterSetting setting) =>
        SettingDefinition.Of(setting.Field) with
        {
            IsWritable = setting.IsWritable,
            LinkOrder = MeterWakeup.Schedule.Contains(setting) ? 1 : 0,
        };

    private void WriteValues(Job job, IReadOnlyList<SettingValue> values)
    {
        // The clock goes first, since a log that starts takes its times from it.
        var clock = values.Where(value => value.Setting.Name == MeterClock.Name).ToList();
        clock.ForEach(value => meter.WriteClock(job, MeterClock.TimeFor(value.Value, DateTime.Now)));
        if (values.Count > clock.Count)
        {
            WriteParameters(job, values);
        }
    }

    private void ReadActual(Job job, List<string> names) => meter.Visit(job, () =>
        {
            SettleDoubt(job);
            ReadParameters(job, names);
            if (MeterWakeup.All.Any(setting => names.Contains(setting.Name)))
            {
                // These have a request of their own, so that a trace without it still gives the other settings.
                meter.Link.TryPlan(() => ReadWakeup(job));
            }

            // With nothing else to ask, a meter that is not there would pass as unchanged.
            if (_actual.Count == 0 || names.Contains(MeterClock.Name) || names.Contains(MeterClock.TimeName))
            {
                ReadClock(job);
            }
        });

    private void WriteParameters(Job job, IReadOnlyList<SettingValue> values)
    {
        var change = new MeterChange(meter, job, values);
        var namesRecipient = _wanted.Concat(values).Any(value => value.Setting.Name == MeterRecipient.Name);
        try
        {
            change.Run(mayChooseRecipient: !namesRecipient);
        }
        catch (RadioException)
        {
            _doubtedMode = change.DueMode;
            throw;
        }

        values.Select(Rules.DoubtOf).OfType<string>().ToList().ForEach(job.Warn);
        var wasEmpty = _actual.TryGetValue(MeterSettings.LogRecords.Name, out var records) && records is 0;
        if (change.HasErasedLog && !wasEmpty)
        {
            job.Warn($"The log of {meter.Address} was started anew, which erased the records that it held.");
        }
    }

    private void SettleDoubt(Job job)
    {
        if (_doubtedMode is { } mode)
        {
            _doubtedMode = null;
            meter.ExpectMode(job, mode);
        }
    }

    private void ReadParameters(Job job, List<string> names)
    {
        var settings = names.Select(MeterSettings.Find).OfType<MeterSetting>().Except(MeterWakeup.All).ToList();
        if (settings.Exists(setting => setting.IsWritable))
        {
            settings.AddRange(MeterRules.Context);
        }

        var withRecipient = meter.Model.IsTherm && names.Contains(MeterRecipient.Name);
        var image = meter.Read(job, settings, withRecipient);

        // A meter that does not know its own mode answers FF to everything.
        if (settings.Contains(MeterSettings.LogMode) && !image.ContainsKey(MeterParameters.OperatingMode))
        {
            return;
        }

        Keep(MeterSettings.All, image);
        if (withRecipient)
        {
            _recipient = MeterRecipient.Read(image);
            var isOurs = _recipient?.Is(meter.CardAddress(job), meter.Via) == true;
            _actual[MeterRecipient.Name] = isOurs ? MeterRecipient.ThisCard : _recipient?.ToString();
        }
    }

    private void ReadWakeup(Job job)
    {
        // FF is a group and a set of days, so only the scheme shows that the meter knows these parameters.
        var image = meter.Read(job, MeterWakeup.All);
        if (image.ContainsKey(MeterParameters.WakeupScheme))
        {
            Keep(MeterWakeup.All, image);
        }
    }

    private void Keep(MeterSetting[] settings, MeterImage image)
    {
        foreach (var setting in settings.Where(row => row.IsOn(meter.Model) && image.ContainsKey(row.Number)))
        {
            _actual[setting.Name] = setting.Read(meter.Model, image);
        }
    }

    private void ReadClock(Job job)
    {
        var time = meter.ReadClock(job);
        _actual[MeterClock.TimeName] = time;
        _actual[MeterClock.Name] = time is null ? null : MeterClock.Describe(time.Value, DateTime.Now);
    }
}
