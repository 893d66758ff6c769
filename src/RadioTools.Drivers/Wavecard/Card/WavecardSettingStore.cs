namespace RadioTools.Wavecard;

/// <summary>The card's parameters as named settings. The relay route lasts for one request, so it is not one.</summary>
internal sealed class WavecardSettingStore(WavecardCard card) : SettingStore
{
    // The mode decides whether there is a channel, and a new baud rate must not cut the others off.
    private static readonly WavecardParameterSpec[] WrittenLast =
    [
        WavecardParameters.PhysicalMode,
        WavecardParameters.Channel,
        WavecardParameters.BaudRate,
    ];

    public static readonly SettingDefinition[] Definitions =
    [
        .. WavecardParameters.All.Where(IsSetting).Select(Define),
    ];

    public override Arguments Read(Job job, int? node, IReadOnlyList<SettingDefinition> settings)
    {
        var values = new Arguments();
        foreach (var setting in settings.Where(setting => setting.IsReadable))
        {
            // A hopping card refuses to tell its channel, which a change of mode in the same run may set right.
            var parameter = card.ReadIfPresent(job, WavecardParameters.Find(setting.Name));
            if (parameter is not null || setting.Name == WavecardParameters.Channel.Name)
            {
                values[setting.Name] = parameter?.Value;
            }
        }

        return values;
    }

    public override void CheckTogether(IReadOnlyList<SettingValue> wanted, Arguments actual)
    {
        static bool GivesChannel(SettingValue value) =>
            value.Setting.Name == WavecardParameters.PhysicalMode.Name
            && Equals(value.Value, WavecardParameters.ChannelMode);

        var lacksChannel = actual.TryGetValue(WavecardParameters.Channel.Name, out var channel) && channel is null;
        if (lacksChannel && !wanted.Any(GivesChannel))
        {
            const string Cause = "The card does not tell its Channel, so nothing was written.";
            throw RadioException.Unsupported($"{Cause} {WavecardParameters.ChannelRemedy}");
        }
    }

    public override void Write(Job job, int? node, IReadOnlyList<SettingValue> values)
    {
        foreach (var (setting, value) in values)
        {
            var spec = WavecardParameters.Find(setting.Name);
            card.Write(job, spec, WavecardCard.Encode(spec, value));
        }
    }

    private static bool IsSetting(WavecardParameterSpec spec) =>
        spec != WavecardParameters.RelayRoute && spec.Name != "ReceptionStatus";

    private static SettingDefinition Define(WavecardParameterSpec spec) =>
        SettingDefinition.Of(spec.Field) with
        {
            Alias = spec.Alias,
            IsWritable = spec.WriteCommand is not null,
            IsReadable = spec.ReadCommand is not null || spec == WavecardParameters.BaudRate,
            LinkOrder = Array.IndexOf(WrittenLast, spec) + 1,
        };
}
