namespace RadioTools.Dpa;

internal sealed class DpaFamily : RadioFamily
{
    public override string Protocol => DpaCodec.Protocol;

    public override string[] Variants => ["Uart", "Cdc", "Spi"];

    public override string[] OfflineVariants => ["Bare"];

    public override string[] ProbedVariants => ["Uart", "Cdc"];

    public override int[] BaudRates => [57600, 115200, 9600, 19200, 38400, 230400, 4800, 2400, 1200];

    public override ReplayRules Replays => new DpaReplayRules();

    public override int RetryCount => 2;

    public override bool HasNodes => true;

    public override bool HasProducts => true;

    public override IReadOnlyList<SettingDefinition> Settings => DpaSettingStore.Definitions;

    public override Codec CreateCodec(string variant) => new DpaCodec(variant);

    public override Codec CreateCodec(string variant, Arguments hints)
    {
        hints.TryGetValue("DpaVersion", out var version);
        return DpaCodec.Assuming(variant, version is null ? null : DpaVersions.Parse(Values.Format(version)));
    }

    public override RadioClient CreateClient(Link link) => new DpaClient(link);

    public override string ParseIdentity(object? value)
    {
        const string remedy = "format the column as text and enter it again.";
        var text = (value as string)?.Trim() ?? "";
        if (text.Contains('+'))
        {
            var cause = "is not a module id. A spreadsheet turned it into a number and lost digits";
            throw RadioException.Argument($"'{Values.Shorten(text)}' {cause}; {remedy}");
        }

        if (text.Length is >= 5 and < 8 && text.All(char.IsDigit))
        {
            var cause = "is not a module id of 8 hex digits. A spreadsheet may have stripped its leading zero";
            throw RadioException.Argument($"'{text}' {cause}; {remedy}");
        }

        return DpaFields.ModuleIdOf(DpaFields.ModuleIdBytes(value));
    }

    public override string ParseQuantity(object? value) =>
        DpaSensorTypes.Named(value) is var type && DpaSensorTypes.All.Contains(type)
            ? type.Quantity
            : $"0x{type.Code:X2}";

    public override Arguments? ReadVendorProfile(string extension, byte[] content)
    {
        if (!extension.Equals(".trcnfg", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var configuration = DpaConfiguration.FromFile(content);
        var settings = new Arguments { IsForAnyVersion = true };
        foreach (var pair in configuration.Read(null).Where(pair => pair.Value is not null))
        {
            settings[pair.Key] = pair.Value;
        }

        if (configuration.Band is { } band)
        {
            settings[DpaSettingStore.Band] = band;
        }

        return settings;
    }
}
