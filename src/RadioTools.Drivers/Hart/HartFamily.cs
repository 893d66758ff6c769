namespace RadioTools.Hart;

internal sealed class HartFamily : RadioFamily
{
    public override string Protocol => HartCodec.Protocol;

    public override string[] OfflineVariants => [HartCodec.Datagram];

    /// <summary>A network has no rate. This one only paces a simulator.</summary>
    public override int[] BaudRates => [115200];

    public override int RetryCount => 2;

    /// <summary>HART-IP is on no serial line, and its header is too plain to be told in unknown bytes.</summary>
    public override string[] ProbedVariants => [];

    public override ReplayRules Replays => new HartReplayRules();

    public override IReadOnlyList<SettingDefinition> Settings => [];

    public override Codec CreateCodec(string variant) => new HartCodec(variant);

    public override RadioClient CreateClient(Link link) => new HartClient(link);

    public override string ParseIdentity(object? value) => HartAddress.Eui64Of(HartAddress.Parse(value, "Identity"));
}
