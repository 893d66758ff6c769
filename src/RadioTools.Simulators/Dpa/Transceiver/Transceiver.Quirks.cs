using RadioTools.Dpa;

namespace RadioTools.Simulators;

// What sets one module apart from another: its type, its product, and the defects of its DPA version.
internal sealed partial class Transceiver
{
    private const byte IsraeliBit = 0x40;
    private const byte Band916 = 1;

    private static readonly Dictionary<string, byte> TrTypes = new()
    {
        ["TR-52D"] = 0x04,
        ["TR-72D"] = 0x24,
        ["TR-76D"] = 0xB4,
        ["TR-77D"] = 0xC4,
    };

    private byte? _trType;
    private string? _interface;
    private bool _masksConfiguration;
    private bool _writesIntoImage;
    private bool _hasDiscoveryFault;
    private bool _hasRunWithRoutingOff;
    private bool _hasSlept;

    /// <summary>It is not heard on a channel that its type lacks.</summary>
    public bool WorksOnItsChannel =>
        (_trType != TrTypes["TR-77D"] || Channel is >= 45 and <= 67)
        && ((Running.Bytes[DpaConfiguration.Hardware] & IsraeliBit) == 0 || Channel is >= 133 and <= 140);

    public bool Routes => !IsOn("RoutingOff") && !(_hasRunWithRoutingOff && Has(DpaFeature.RoutingStaysOff));

    /// <summary>The guide says only that it can happen, so a script has to ask for it.</summary>
    public bool FailsInDiscovery =>
        _hasDiscoveryFault
        && Has(DpaFeature.DiscoveryNeedsNodeInterface)
        && Interface == "UART"
        && !IsOn("NodeInterface");

    /// <summary>No source says how it fails. Here it refuses, until the next start.</summary>
    public bool HasLostEeeprom => _hasSlept && IsSeriesG && Has(DpaFeature.SleepStopsEeeprom);

    private bool IsSeries5 => _trType == TrTypes["TR-52D"];

    private string Interface =>
        _interface switch
        {
            "SPI" when !IsCoordinator && !Has(DpaFeature.Spi) => "None",
            not null => _interface,
            _ when Started is null => "None",
            _ => Network.Host.Variant == DpaSpiFraming.Variant ? "SPI" : "UART",
        };

    private Controls WithQuirkControls(Controls controls)
    {
        void AddFlag(string name, Action<bool> set) => controls[name] = value => set(Values.ToBoolean(value, name));
        string Pick(object? value, string what, string[] choices) => Names.Pick(Values.Format(value), what, choices);

        controls["Model"] = value => _trType = TrTypes[Pick(value, "a model", [.. TrTypes.Keys])];
        controls["Interface"] = value => _interface = Pick(value, "an interface", ["None", "SPI", "UART"]);
        controls["Israeli"] = WhenTrue("Israeli", BecomeIsraeli);
        AddFlag("MasksConfiguration", masks => _masksConfiguration = masks);
        AddFlag("HandlerWritesIntoImage", writes => _writesIntoImage = writes);
        AddFlag("DiscoveryFault", hasIt => _hasDiscoveryFault = hasIt);
        return controls;
    }

    private void BecomeIsraeli()
    {
        Stored.Bytes[DpaConfiguration.Hardware] |= IsraeliBit | Band916;
        Running.Bytes[DpaConfiguration.Hardware] |= IsraeliBit | Band916;
    }

    private byte[] ModuleInfo()
    {
        var info = Firmware.ModuleInfo(Version, IsSeriesG);
        info[1] = _trType ?? info[1];
        return info;
    }

    private byte[] ConfigurationReply()
    {
        var isEarlyBuild = _masksConfiguration && Has(DpaFeature.MayMaskConfiguration);
        return Stored.ToReply(isEarlyBuild ? DpaFeature.PlainConfiguration.Earlier().Until : Version);
    }

    /// <summary>The old handler runs until the load, and may write into the image after its last check.</summary>
    private Outcome LoadCodeIfAble(DpaRequest request)
    {
        if (HasLostEeeprom)
        {
            return DpaStatus.ErrorFail;
        }

        if (_writesIntoImage && RunningHandler is not null && (request.Get<int>("Flags") & 1) != 0)
        {
            Peripherals.ChangeExternalByte(request.Get<int>("Address") + 2);
        }

        return LoadCode(request);
    }

    /// <summary>Notes what the run that now ends leaves behind.</summary>
    private void EndRun()
    {
        _hasRunWithRoutingOff |= IsOn("RoutingOff");
        _hasSlept = false;
    }
}
