namespace RadioTools.Wavecard;

internal sealed class WavecardFamily : RadioFamily
{
    public override string Protocol => WavecardCodec.Protocol;

    public override string[] OfflineVariants => ["Bare"];

    public override int[] BaudRates => [9600, 19200, 38400, 57600, 115200];

    public override int RetryCount => 3;

    public override IReadOnlyList<SettingDefinition> Settings => WavecardSettingStore.Definitions;

    public override Codec CreateCodec(string variant) => new WavecardCodec(variant);

    public override RadioClient CreateClient(Link link) => new WavecardClient(link);

    public override string ParseIdentity(object? value) => WavecardAddress.Parse(value);
}
