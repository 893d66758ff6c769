namespace RadioTools.Avisaro;

internal sealed class AvisaroFamily : RadioFamily
{
    public override string Protocol => AvisaroCodec.Protocol;

    public override int[] BaudRates => [9600, 115200, 57600, 38400, 19200];

    public override int RetryCount => 3;

    public override IReadOnlyList<SettingDefinition> Settings => AvisaroSettingStore.Definitions;

    public override ReplayRules Replays => new AvisaroReplayRules();

    public override Codec CreateCodec(string variant) => new AvisaroCodec();

    public override RadioClient CreateClient(Link link) => new AvisaroClient(link);
}
