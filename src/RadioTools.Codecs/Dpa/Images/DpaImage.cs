namespace RadioTools.Dpa;

/// <summary>Bytes that a handler expects in one of the two EEPROMs.</summary>
internal sealed record DpaEepromData(string Memory, int Address, byte[] Data)
{
    public override string ToString() => $"{Memory} 0x{Address:X2} to 0x{Address + Data.Length - 1:X2}";
}

/// <summary>A handler or a plug-in, as it is stored in the external EEPROM for OS.LoadCode.</summary>
/// <param name="Target">Null for a handler from before files were identified.</param>
internal sealed record DpaImage(bool IsPlugin, byte[] Bytes, DpaImageName Name, DpaImageTarget? Target)
{
    /// <summary>A handler on the TR-5xD series ends at word 0x3D00.</summary>
    private const int RoomOnSeries5 = 1472;

    /// <summary>The length without padding.</summary>
    public int CodeLength { get; init; } = Bytes.Length;

    /// <summary>What the file holds for the two EEPROMs. OS.LoadCode does not load that.</summary>
    public IReadOnlyList<DpaEepromData> EepromData { get; init; } = [];

    /// <summary>A plug-in has no length and no checksum, so only its closing line shows that it is whole.</summary>
    public bool LooksCutShort { get; init; }

    /// <summary>The content tells the format, so a renamed file is still read rightly.</summary>
    public static DpaImage Read(string text, string fileName)
    {
        var first = ImageText.Lines(text).Select(line => line.Text[0]).FirstOrDefault();
        return first switch
        {
            ':' => DpaHandlerFile.Read(text, fileName),
            '#' => DpaPluginFile.Read(text, fileName),
            '\0' when text.Trim().Length == 0 => throw RadioException.Argument("It is empty. Get a fresh copy."),
            _ => throw RadioException.Argument(
                "It is neither a handler (.hex, starting with ':') nor a plug-in (.iqrf, starting with '#$')."
            ),
        };
    }

    public int Checksum(int version) => DpaImageChecksum.Of(Bytes, DpaImageChecksum.Start(IsPlugin, version));

    /// <returns>Null when the code fits the transceiver and its OS.</returns>
    public string? Misfit(DpaModule module)
    {
        if (!IsPlugin && module.Family == TrFamily.Tr5xD && CodeLength > RoomOnSeries5)
        {
            return $"The handler has {CodeLength} bytes, and a {module.Model} has room for {RoomOnSeries5}.";
        }

        if (Target is not null)
        {
            return Target.Misfit(module);
        }

        return module.Family is null || DpaModule.IsSeriesG(module.Family)
            ? $"The file does not say what it was built for, which a {module.Model ?? "newer transceiver"} requires."
            : null;
    }
}
