using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>A custom DPA handler. No code is run, so a script says how it behaves.</summary>
/// <param name="Hwpid">Null keeps the product that the device was made as.</param>
internal sealed record SimulatedHandler(int? Hwpid = null, int HwpidVersion = 0, bool Hangs = false);

// The code memory: OS.LoadCode, and what a device does with its handler.
internal sealed partial class Transceiver
{
    private const int FlashBytesPerMs = 4;
    private const int RoomOnSeries5 = (0x3D00 - 0x3A20) * 2;

    private SimulatedHandler? _handler;
    private bool _isHandlerEnabled;
    private bool _hasHadHandler;
    private bool _isFlashRuined;

    /// <summary>The image that was loaded last.</summary>
    public byte[]? LoadedImage { get; private set; }

    public int Loads { get; private set; }

    private SimulatedHandler? RunningHandler => _isHandlerEnabled ? _handler : null;

    /// <summary>The standard peripherals and the HWPID are the handler's, and go with it.</summary>
    private bool HasLostHandler => _hasHadHandler && RunningHandler is null;

    private bool IsHandlerFound => _handler is not null || UserNumbers.Any() || Scripts.FrcCommands.Count > 0;

    private bool IsHandlerMissing => _isHandlerEnabled && !IsHandlerFound;

    private bool IsHung => _isFlashRuined || RunningHandler is { Hangs: true };

    private void StartHandler()
    {
        _isHandlerEnabled = IsOn(DpaConfiguration.CustomHandler);
        if (IsHandlerMissing)
        {
            Peripherals.Leds[0] = "On";
        }
    }

    private bool WorksWithoutHandler(DpaRequest request) =>
        request.Peripheral switch
        {
            DpaPeripheral.OS => Has(DpaFeature.OsWithoutHandler),
            DpaPeripheral.Explore => request.Command != DpaCommands.Information,
            _ => false,
        };

    private Outcome LoadCode(DpaRequest request)
    {
        const int damagedOsChangeFile = 4 << 1;
        var flags = request.Get<int>("Flags");
        var kind = flags >> 1;
        var lastKind = Has(DpaFeature.PluginLoading) ? 1 : 0;
        if (kind > lastKind)
        {
            return IsSeriesG && kind <= 3 ? new byte[] { damagedOsChangeFile } : DpaStatus.ErrorFail;
        }

        var isPlugin = kind == 1;
        var image = Peripherals.ExternalBytes(request.Get<int>("Address"), request.Get<int>("Length"));
        var checksum = DpaImageChecksum.Of(image, DpaImageChecksum.Start(isPlugin, Version));
        var matches = checksum == request.Get<int>("Checksum");
        return new(DpaStatus.Ok, [matches ? DpaLoadCode.Good : (byte)0])
        {
            DelayMs = 100 + (image.Length / 8),
            Then = matches && (flags & 1) != 0 ? () => Flash(image, isPlugin) : null,
        };
    }

    private void Flash(byte[] image, bool isPlugin)
    {
        // The guide calls the result of any other length undefined, so the simulator assumes the worst.
        _isFlashRuined = image.Length % (isPlugin ? DpaPluginFile.Line : DpaHandlerFile.Row) != 0;
        _isFlashRuined |= !isPlugin && IsSeries5 && image.Length > RoomOnSeries5;
        if (isPlugin)
        {
            FlashPlugin();
        }
        else
        {
            FlashHandler(isMarked: image.Has(DpaHandlerFile.Mark, 0));
        }

        LoadedImage = image;
        Loads++;
        ResetAfter(image.Length / FlashBytesPerMs);
    }

    private void FlashHandler(bool isMarked)
    {
        _hasHadHandler = true;
        _handler = isMarked ? _nextHandler : null;
    }

    private void FlashPlugin()
    {
        Version = _nextVersion ?? Version;
        if (_isNextPluginAHandler)
        {
            FlashHandler(isMarked: true);
        }
        else
        {
            _isFlashRuined |= _nextHandler.Hangs;
        }
    }
}
