using static RadioTools.Wavecard.MeterSettings;

namespace RadioTools.Wavecard;

/// <summary>Stops a meter's logging and starts it again, which empties its log.</summary>
internal sealed class MeterLogRestarter(MeterAccess meter, Job job)
{
    /// <summary>A new log may already have a value of each probe.</summary>
    private const int MostFreshRecords = 2;

    /// <param name="mode">Null keeps the mode that the meter logs in.</param>
    public WavecardLogRestart Restart(string? mode)
    {
        WavecardLogRestart? result = null;
        meter.Visit(job, () => result = StopAndStart(mode));
        return result!;
    }

    private WavecardLogRestart StopAndStart(string? mode)
    {
        var store = new MeterSettingStore(meter);
        var modeSetting = SettingDefinition.Find(MeterSettingStore.Definitions, LogMode.Name)!;
        var recordsSetting = SettingDefinition.Find(MeterSettingStore.Definitions, LogRecords.Name)!;
        var before = store.Read(job, null, [modeSetting, recordsSetting]);
        var wanted = new SettingValue(modeSetting, modeSetting.Parse(mode ?? RunningMode(before)));
        if (mode is not null)
        {
            store.CheckTogether([wanted], before);
            store.CheckHasEffect(null, wanted);
        }

        new MeterChange(meter, job, [wanted]).Run(mayChooseRecipient: false);
        var result = new WavecardLogRestart(meter.Address, meter.Via, (string)wanted.Value!)
        {
            Port = meter.Link.Port,
            ErasedRecords = RecordsIn(before),
            Records = meter.Model.IsTherm ? RecordsIn(store.Read(job, null, [recordsSetting])) : null,
        };
        if (result.Records > MostFreshRecords)
        {
            var message =
                $"{meter.Address} stopped and started its logging, and still counts {result.Records} values. "
                + "Read its LogRecords again after the next record is due.";
            throw meter.Link.Error(RadioErrorId.VerifyFailed, message, result);
        }

        return result;
    }

    private static int? RecordsIn(Arguments values) =>
        values.TryGetValue(LogRecords.Name, out var records) ? (int?)records : null;

    private string RunningMode(Arguments values)
    {
        if (!values.TryGetValue(LogMode.Name, out var mode))
        {
            var cause = $"{meter.Address} does not tell how it logs, so its log was left alone.";
            throw meter.Link.Error(RadioErrorId.Unsupported, cause);
        }

        var message = $"The logging of {meter.Address} is off, so its log was left alone. Start it with -LogMode.";
        return mode is Off ? throw meter.Link.Error(RadioErrorId.InvalidArgument, message) : (string)mode!;
    }
}
