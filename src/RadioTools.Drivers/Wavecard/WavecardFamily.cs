namespace RadioTools.Wavecard;

internal sealed class WavecardFamily : RadioFamily, IAddressedFamily
{
    public override string Protocol => WavecardCodec.Protocol;

    public override string[] OfflineVariants => ["Bare"];

    public override int[] BaudRates => [9600, 19200, 38400, 57600, 115200];

    public override int RetryCount => 3;

    public override IReadOnlyList<SettingDefinition> Settings => WavecardSettingStore.Definitions;

    public IReadOnlyList<SettingDefinition> AddressedSettings => MeterSettingStore.Definitions;

    public override ReplayRules Replays => new WavecardReplayRules();

    public override Codec CreateCodec(string variant) => new WavecardCodec(variant);

    public override RadioClient CreateClient(Link link) => new WavecardClient(link);

    public override string ParseIdentity(object? value) => WavecardAddress.Parse(value);

    public string ParseAddress(object? value) => WavecardAddress.Parse(value);

    public IReadOnlyList<string> ParseRoute(object? value) =>
        WavecardAddress.ParseAll(value, "Via", WavecardAddress.MaxRepeaters);

    public SettingStore StoreOf(RadioClient client, string address, IReadOnlyList<string> via) =>
        new MeterSettingStore(new((WavecardClient)client, address, via));
}
