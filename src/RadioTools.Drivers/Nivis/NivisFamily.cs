namespace RadioTools.Nivis;

internal sealed class NivisFamily : RadioFamily
{
    public override string Protocol => NivisCodec.Protocol;

    public override string[] Variants => ["Auto", "Isa100", "WirelessHart"];

    public override string[] OfflineVariants => ["Publish"];

    public override int[] BaudRates => [38400, 115200, 19200, 9600];

    public override int RetryCount => 7;

    public override bool HasHandshake => true;

    public override IReadOnlyList<SettingDefinition> Settings => NivisSettingStore.Definitions;

    public override ReplayRules Replays => new NivisReplayRules();

    public override Codec CreateCodec(string variant) => new NivisCodec(variant);

    public override Codec CreateCodec(string variant, Arguments hints) =>
        new NivisCodec(variant)
        {
            Published =
                hints.TryGetValue("Attribute", out var codes) && codes is not null
                    ? Values.ToList(codes).ConvertAll(NivisAttributes.Parse)
                    : null,
        };

    public override RadioClient CreateClient(Link link) => new NivisClient(link);

    public override string ParseIdentity(object? value) => NivisAddresses.ParseEui64(value);
}
